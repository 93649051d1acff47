import { eq, sql } from "drizzle-orm";
import { onViolation, type Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { jsonPatch } from "../../platform/sql.ts";
import { authorize, authorizeDeployment } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { afterEventChange } from "../admissions/event-change.ts";
import { freeExpiredSeats } from "../admissions/seats.ts";
import { audit } from "../audit/record.ts";
import type { Context, EventContext } from "../context.ts";
import { afterDiscordSettings } from "../discord/triggers.ts";
import { forms } from "../forms/tables.ts";
import { hastensErasure } from "../privacy/erasure-time.ts";
import { found, Refusal } from "../refusals.ts";
import { afterTravelBudget } from "../travel/budget.ts";
import { type EventFacts, withDefaults } from "./event.ts";
import { checkRanges, type EventFields, rangesHold } from "./fields.ts";
import { furnish, type Preset } from "./preset.ts";
import { DEFAULT_EVENT_SETTINGS, type EventSettings } from "./settings.ts";
import { events, SEAT_LIMIT } from "./tables.ts";

type NewEvent = Pick<EventFields, "slug" | "name"> & Partial<EventFields>;

const slugMustBeFree = (): Step => onViolation("events.slug", new Refusal("slug_taken"));

function clearCurrent({ db }: Context): Step {
  return db.update(events).set({ current: false }).where(sql`${events.current} = 1`);
}

/** The bots are the whole deployment's, and reach other events' channels and servers too. */
function authorizeAiming(
  ctx: Context,
  before: EventSettings,
  changes: Partial<EventSettings> = {},
): void {
  const isAimed = (key: "slackChannelId" | "discordGuildId"): boolean =>
    Boolean(changes[key]) && changes[key] !== before[key];
  if (isAimed("slackChannelId") || isAimed("discordGuildId")) {
    authorizeDeployment(ctx, all("integrations:manage"));
  }
}

/** Where presets disagree the earlier wins, and `fields` wins over them all. */
export async function createEvent(
  ctx: Context,
  fields: NewEvent,
  presets: readonly Preset[],
): Promise<EventFacts> {
  authorizeDeployment(ctx, all("events:create"));
  authorizeAiming(ctx, DEFAULT_EVENT_SETTINGS, fields.settings);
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
    slugMustBeFree(),
    fields.current && clearCurrent(ctx),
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
    presets.map((preset) => furnish(ctx, id, preset)),
    audit({ ...ctx, event: { id } }, "event.created", { target: id }),
  ]);
  return withDefaults(found(created, "event_not_found"));
}

export async function updateEvent(
  ctx: EventContext,
  changes: Partial<EventFields>,
): Promise<EventFacts> {
  authorize(ctx, all("events:manage"));
  const { db, event } = ctx;
  // Which event is current concerns every other event too. An echo must not undo a parallel move.
  const current = changes.current === event.current ? undefined : changes.current;
  if (current !== undefined) authorizeDeployment(ctx, all("events:manage"));
  authorizeAiming(ctx, event.settings, changes.settings);
  if (hastensErasure(event, changes)) authorize(ctx, all("registrations:erase"));
  checkRanges({ ...event, ...changes });

  const [, [updated]] = await db.batch([
    [
      slugMustBeFree(),
      onViolation(SEAT_LIMIT, new Refusal("seats_in_use")),
      current && clearCurrent(ctx),
      freeExpiredSeats(ctx),
      db
        .update(events)
        .set({ ...changes, current, settings: jsonPatch(events.settings, changes.settings ?? {}) })
        .where(eq(events.id, event.id)),
      rangesHold(event.id),
      afterEventChange(ctx, changes),
      afterDiscordSettings(ctx, changes.settings),
      afterTravelBudget(ctx, changes.settings?.travelBudgetCents),
      audit(ctx, "event.updated", { target: event.id, details: changes }),
    ],
    db.select().from(events).where(eq(events.id, event.id)),
  ]);
  return withDefaults(found(updated, "event_not_found"));
}
