import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { rows } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import type { Form } from "../forms/definition.ts";
import { answersTo, formByKey, readableQuestions } from "../forms/rights.ts";
import { audienceFor, seesUnreleased } from "./audience.ts";
import { type Difference, differences } from "./differences.ts";
import { type Registrant, requireOwn, selectRegistrants } from "./lookup.ts";
import { registrationRefusals } from "./refusals.ts";
import type { Snapshot } from "./snapshot.ts";
import { registrationHistory, registrations } from "./tables.ts";

export interface Version {
  /** Counts only the versions that the reader may see, so that no gap betrays a hidden one. */
  version: number;
  at: number;
  action: string;
  by: "applicant" | "staff" | "guardian" | "system";
  /** For staff only. The address is null once the account is erased. */
  actor?: { id: string; email: string | null };
  changes: Difference[];
  /** The registration as the change left it, less what the reader may not see. */
  snapshot: Partial<Snapshot>;
}

interface Row {
  at: number;
  action: string;
  actorId: string | null;
  actorEmail: string | null;
  snapshot: string;
  /** The size of the page's snapshots before this one. */
  earlierBytes: number;
}

/** A page ends early at this size, so that long answers cannot overfill a result or the memory. */
const BYTES_PER_PAGE = 5_000_000;
/** More than any one snapshot takes, so the row that shows that more follow is read too. */
const BYTES_OF_ONE = 1_000_000;

const STAFF_FACTS = [
  "staffNotes",
  "staffExtras",
  "checkInNotes",
  "emailConfirmed",
  "deletedAt",
] as const;

type Audience = "applicant" | "staff";

/** A merge patch that takes from a snapshot what the reader may not see. */
function hidingPatch(form: Form, audience: Audience, seesDecisions: boolean): object {
  const removing = (keys: readonly string[]): object =>
    Object.fromEntries(keys.map((key) => [key, null]));
  const unreadable = form.questions.filter(({ read }) => !read.includes(audience));
  return {
    ...(audience === "applicant" && removing(STAFF_FACTS)),
    ...(!seesDecisions && { decision: null }),
    answers: removing(unreadable.map(({ key }) => key)),
  };
}

/** Which rows a reader may know of. An edit that changed only hidden fields is left out. */
function isVisible(audience: Audience, seesDecisions: boolean): SQL {
  if (seesDecisions) return sql`true`;
  const shows = sql`json_remove(snapshot, '$.editedAt') is not json_remove(previous, '$.editedAt')`;
  return audience === "applicant"
    ? sql`not staff_only and (action <> 'edited' or ${shows})`
    : sql`action <> 'decided' and (not staff_only or ${shows})`;
}

function authorOf({ actorId, action }: Row, { accountId }: Registrant): Version["by"] {
  if (actorId !== null) return actorId === accountId ? "applicant" : "staff";
  return action === "consented" ? "guardian" : "system";
}

interface HistoryRead {
  lookup: ReturnType<typeof rows<Row>>;
  conclude(read: Row[]): Page<Version>;
}

/** The read of a history, left unsent so that it can share a round trip. */
export function historyRead(
  ctx: EventContext,
  registrant: Registrant,
  audience: Audience,
  page: PageRequest,
): HistoryRead {
  const seen = readCursor(page, z.int().min(1)) ?? 0;
  const seesDecisions = seesUnreleased(ctx, audience);
  const form = formByKey(ctx.event, registrant.form);
  const hiding = JSON.stringify(hidingPatch(form, audience, seesDecisions));
  // A later page starts one row early, to have something to compare its first row with.
  const lead = seen > 0 ? 1 : 0;
  const visible = sql`
      select *, lead(is_run, 1, 0) over (order by version) as next_is_run from (
        select *, lag(snapshot) over (order by version) as previous from (
          select version, at, action, actor_id, staff_only, saves is not null as is_run,
            json_patch(snapshot, ${hiding}) as snapshot
          from ${registrationHistory} where registration_id = ${registrant.id}))
      where ${isVisible(audience, seesDecisions)}`;
  // A hidden change splits a run of draft saves in two, and showing both halves would betray it.
  const range = sql`
      select version, at, action, actor_id as actorId, snapshot,
        (select email from ${accounts} where id = actor_id) as actorEmail
      from (${visible}) where not (is_run and next_is_run)
      order by version limit ${page.limit + 1 + lead} offset ${seen - lead}`;
  const lookup = rows<Row>(sql`select * from (
      select *, sum(octet_length(snapshot)) over (order by version) - octet_length(snapshot) as earlierBytes
      from (${range}))
    where earlierBytes < ${BYTES_PER_PAGE + BYTES_OF_ONE} order by version`);

  const conclude = (read: Row[]): Page<Version> => {
    const snapshots = read.map((row): Partial<Snapshot> => {
      const snapshot: Snapshot = JSON.parse(row.snapshot);
      const formThen = ctx.event.forms.find(({ key }) => key === snapshot.form) ?? form;
      const answers = answersTo(readableQuestions(formThen, audience), snapshot.answers);
      return { ...snapshot, answers };
    });
    const versions = read.map((row, index): Version => {
      const { at, action, actorId, actorEmail } = row;
      const snapshot = snapshots[index] ?? {};
      return {
        version: seen - lead + index + 1,
        at,
        action,
        by: authorOf(row, registrant),
        ...(audience === "staff" && actorId && { actor: { id: actorId, email: actorEmail } }),
        changes: differences(snapshots[index - 1] ?? {}, snapshot),
        snapshot,
      };
    });
    const fitting = read.filter(({ earlierBytes }) => earlierBytes < BYTES_PER_PAGE).length - lead;
    const limit = Math.min(page.limit, Math.max(fitting, 1));
    return toPage(versions.slice(lead), { limit }, ({ version }) => version);
  };
  return { lookup, conclude };
}

async function historyOf(
  ctx: EventContext,
  registrant: Registrant,
  audience: Audience,
  page: PageRequest,
): Promise<Page<Version>> {
  const { lookup, conclude } = historyRead(ctx, registrant, audience, page);
  const [read] = await ctx.db.batch([lookup]);
  return conclude(read);
}

/** Oldest first. */
export async function ownHistory(
  ctx: EventContext,
  kind: string | undefined,
  page: PageRequest,
): Promise<Page<Version>> {
  authorize(ctx, self("registrations:read"));
  return historyOf(ctx, requireOwn(ctx, kind), "applicant", page);
}

/** Oldest first. A deleted registration keeps its history. */
export async function registrationVersions(
  ctx: EventContext,
  id: string,
  page: PageRequest,
): Promise<Page<Version>> {
  authorize(ctx, all("registrations:read"));
  const where = allOf(eq(registrations.id, id), eq(registrations.eventId, ctx.event.id));
  const registrant = found(
    (await selectRegistrants(ctx, where))[0],
    registrationRefusals.registration_not_found,
  );
  return historyOf(ctx, registrant, audienceFor(ctx, registrant), page);
}

export const versionSchema = z
  .object({
    version: z.int(),
    at: instant,
    action: z.string(),
    by: z.enum(["applicant", "staff", "guardian", "system"]),
    actor: z
      .object({ id: idSchema, email: z.string().nullable() })
      .optional()
      .describe("For staff only."),
    changes: z.array(z.object({ field: z.string(), from: z.unknown(), to: z.unknown() })),
  })
  .meta({ id: "RegistrationVersion" });
