import { eq, type SQL, sql } from "drizzle-orm";
import { onViolation, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { anyRow, jsonPatch } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { found, type Refusal } from "../../kernel/refusals.ts";
import { authorize, authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { nextVersionSql, requireVersion, versionMustBeStep } from "../../kernel/versions.ts";
import { MANIFESTS } from "../../manifests.ts";
import { changedBy } from "../../model/events/event.ts";
import { eventRefusals } from "../../model/events/refusals.ts";
import { type EventRow, events, SEAT_LIMIT } from "../../model/events/tables.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { forms } from "../../model/forms/tables.ts";
import { expireOffersStep } from "../../model/registrations/seat-changes.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { checkRanges, type EventFields, rangesHoldStep } from "./fields.ts";
import { applyPresetStep, type Preset } from "./preset.ts";
import { takeSlugStep } from "./slugs.ts";
import { type Renames, renameTracksStep } from "./tracks.ts";

type NewEvent = Pick<EventFields, "slug" | "name"> & Partial<EventFields>;

export type EventUpdate = Partial<EventFields> & {
  version?: number | undefined;
  renamedTracks?: Renames | undefined;
};

function clearCurrentStep({ db }: Context): Step {
  return db.update(events).set({ current: false }).where(sql`${events.current} = 1`);
}

/** Where presets disagree the earlier wins, and `fields` wins over them all. */
export async function createEvent(
  ctx: Context,
  fields: NewEvent,
  presets: readonly Preset[],
): Promise<EventRow> {
  authorizeDeployment(ctx, all("events:create"));
  for (const { authorizeEventChange } of MANIFESTS) authorizeEventChange?.(ctx, undefined, fields);
  const teamSizes = { minTeamSize: 1, maxTeamSize: Math.max(4, fields.minTeamSize ?? 1) };
  checkRanges({ ...teamSizes, ...fields });
  const { db, now } = ctx;
  const id = newId(now);
  const settings: EventFields["settings"] = Object.assign(
    {},
    ...presets.map((preset) => preset.settings).reverse(),
  );
  const presetForms = presets
    .flatMap((preset) => preset.forms)
    .filter((form, index, others) => others.findIndex(({ key }) => key === form.key) === index);

  const [, , [created]] = await db.batch([
    takeSlugStep(ctx, id, fields.slug),
    fields.current && clearCurrentStep(ctx),
    db
      .insert(events)
      .values({
        ...teamSizes,
        ...fields,
        id,
        settings: { ...settings, ...fields.settings },
        current: fields.current ?? sql`not exists (select 1 from ${events} where is_current = 1)`,
        formsStamp: newId(now),
        createdAt: now,
      })
      .returning(),
    presetForms.map((definition, position) =>
      db.insert(forms).values({ eventId: id, key: definition.key, position, definition }),
    ),
    presets.map((preset) => applyPresetStep(ctx, id, preset)),
    auditStep({ ...ctx, event: { id } }, "event.created", { target: id }),
  ]);
  return found(created, eventRefusals.event_not_found);
}

function seatsInUse(): Refusal {
  const message = "The accepted would need more seats than this.";
  return eventRefusals.seats_in_use({ errors: [{ field: "seats", code: "too_small", message }] });
}

/** What `openedAt` becomes when admission is set to open. */
function openedAtSql({ now }: Context): SQL {
  const { eventId, kind, createdAt, submittedAt, releasedAt } = registrations;
  // An open event admits people as they submit, so a slip to reviewed and back hides none of them.
  const appliedInPrivate = anyRow(
    registrations,
    eq(eventId, events.id),
    eq(kind, HACKER),
    sql`coalesce(${submittedAt}, ${createdAt}) > coalesce(${events.openedAt}, 0)`,
    sql`(${submittedAt} is null or ${releasedAt} is not ${submittedAt})`,
  );
  return sql`iif(${events.admission} = 'reviewed' and ${appliedInPrivate}, ${now}, ${events.openedAt})`;
}

export function updateEventStep(ctx: EventContext, update: EventUpdate): Step {
  authorize(ctx, all("events:manage"));
  const { db, event } = ctx;
  const { version, renamedTracks = [], ...changes } = update;
  const isIt = eq(events.id, event.id);
  requireVersion(event.version, version);
  // A client that sends `current` back unchanged must not undo a change that was made meanwhile.
  const current = changes.current === event.current ? undefined : changes.current;
  if (current !== undefined) authorizeDeployment(ctx, all("events:manage"));
  for (const { authorizeEventChange } of MANIFESTS) authorizeEventChange?.(ctx, event, changes);
  checkRanges({ ...event, ...changes });

  return [
    versionMustBeStep(events, isIt, version),
    changes.slug !== undefined && takeSlugStep(ctx, event.id, changes.slug),
    onViolation(SEAT_LIMIT, seatsInUse()),
    current && clearCurrentStep(ctx),
    expireOffersStep(ctx),
    db
      .update(events)
      .set({
        ...changes,
        current,
        settings: jsonPatch(events.settings, changes.settings ?? {}),
        version: nextVersionSql(events),
        openedAt: changes.admission === "open" ? openedAtSql(ctx) : undefined,
      })
      .where(isIt),
    rangesHoldStep(event.id),
    renameTracksStep(ctx, changedBy(event, changes), renamedTracks),
    MANIFESTS.map(({ eventChangeStep }) => eventChangeStep?.(ctx, changes)),
    auditStep(ctx, "event.updated", { target: event.id, details: changes }),
  ];
}

export async function updateEvent(ctx: EventContext, changes: EventUpdate): Promise<EventRow> {
  const { db, event } = ctx;
  const [, [updated]] = await db.batch([
    updateEventStep(ctx, changes),
    db.select().from(events).where(eq(events.id, event.id)),
  ]);
  return found(updated, eventRefusals.event_not_found);
}
