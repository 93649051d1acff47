import { eq, gt, isNotNull, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { idSchema } from "../../../platform/ids.ts";
import { type Selected, selection } from "../../../platform/selection.ts";
import { allOf, anyRow, parsedJson } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { searchedWords } from "../../../shared/matching.ts";
import type { EventContext } from "../../kernel/context.ts";
import { Frame } from "../../kernel/filters/frame.ts";
import { holdsWordsSql, type Searched } from "../../kernel/filters/text.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { shownAnswers } from "../../model/forms/asked.ts";
import { answerSchema } from "../../model/forms/definition.ts";
import { isMinor } from "../../model/forms/minors.ts";
import { formByKey } from "../../model/forms/rights.ts";
import {
  admissibleSql,
  mayComeToTheDoor,
  onlyNames,
  seesEveryApplicant,
} from "../../model/registrations/at-the-door.ts";
import { inEvent, type Registrant, registrantColumns } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { STATUSES, statusOf } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { answerFields } from "../search/answer-fields.ts";
import { registrationCatalogue } from "../search/registration-fields.ts";
import { type Identity, identified, ticketMustStandStep } from "./identity.ts";
import { checkpoints, linkedCodes, scans } from "./tables.ts";
import { ticketDigest } from "./tickets.ts";

export const attendeeSchema = z
  .object({
    id: idSchema.describe("The registration."),
    accountId: idSchema,
    email: z.string(),
    kind: z.string(),
    status: z.enum(STATUSES).describe("As the applicant knows it."),
    admissible: z.boolean(),
    checkedInAt: instant.nullable(),
    answers: z
      .record(z.string(), answerSchema)
      .describe(
        "Those that the door may read. A volunteer gets only the name of someone who may not come in.",
      ),
    notes: z.array(z.string()),
    warnings: z.array(z.enum(["minorWithoutConsent", "banned"]).meta(EXTENSIBLE)),
    codes: z.array(z.string()),
    scanCounts: z.record(z.string(), z.int()).describe("By checkpoint key."),
  })
  .meta({ id: "Attendee" });

/** A registration as those who work the door see it. */
export type Attendee = z.output<typeof attendeeSchema>;

type AttendeeRow = Registrant &
  Pick<Attendee, "admissible" | "codes" | "scanCounts"> & { banned: boolean };

/** The linked codes of the row of `registrations` in scope. */
export const codesSql = parsedJson<string[]>(sql`(
  select json_group_array(${linkedCodes.code}) from ${linkedCodes}
  where ${linkedCodes.registrationId} = ${registrations.id})`);

/** Scans by checkpoint key, for the row of `registrations` in scope. */
export const scanCountsSql = parsedJson<Record<string, number>>(sql`(
  select json_group_object(key, times) from (
    select ${checkpoints.key} as key, count(*) as times
    from ${scans} cross join ${checkpoints} on ${checkpoints.id} = ${scans.checkpointId}
    where ${scans.registrationId} = ${registrations.id} and ${scans.undoneAt} is null
    group by ${scans.checkpointId}))`);

const isBanned = anyRow(
  accounts,
  eq(accounts.id, registrations.accountId),
  isNotNull(accounts.bannedAt),
);

const selectAtTheDoor = selection({
  ...registrantColumns,
  banned: isBanned.mapWith(Boolean),
  codes: codesSql,
  scanCounts: scanCountsSql,
});

/** Await it, or put it in a batch to read back what the batch wrote. */
export function selectAttendees(ctx: EventContext, where: SQL, limit = 1): Selected<AttendeeRow> {
  return selectAtTheDoor(
    ctx.db,
    sql`from ${registrations} where ${where} order by ${registrations.id} limit ${limit}`,
    { admissible: admissibleSql(ctx).mapWith(Boolean) },
  );
}

export function viewAttendee(ctx: EventContext, match: AttendeeRow | undefined): Attendee {
  const row = found(match, registrationRefusals.registration_not_found);
  const { id, accountId, email, kind, admissible, checkedInAt, codes, scanCounts } = row;
  const form = formByKey(ctx.event, row.form);
  const isShownWhole = admissible || seesEveryApplicant(ctx);
  const answers = shownAnswers(ctx, form, "door", row.answers);
  const lacksConsent = isMinor(ctx, form, row.answers) && row.guardianConsentedAt === null;
  const warnings: Attendee["warnings"] = [];
  if (lacksConsent && isShownWhole) warnings.push("minorWithoutConsent");
  if (row.banned) warnings.push("banned");
  return {
    id,
    accountId,
    email,
    kind,
    status: statusOf(ctx.event, row, ctx.now),
    admissible,
    checkedInAt,
    answers: isShownWhole ? answers : onlyNames(answers),
    notes: row.checkInNotes,
    warnings,
    codes,
    scanCounts,
  };
}

/** Shows who someone is and records nothing. */
export async function lookUpAttendee(ctx: EventContext, identity: Identity): Promise<Attendee> {
  authorize(ctx, all("door:scan"));
  const [, [row]] = await ctx.db.batch([
    ticketMustStandStep(ctx, identity),
    selectAttendees(ctx, identified(ctx, identity)),
  ]);
  return viewAttendee(ctx, row);
}

async function pageOfAttendees<Item extends Attendee>(
  ctx: EventContext,
  page: PageRequest,
  only: SQL | undefined,
  view: (ctx: EventContext, row: AttendeeRow) => Item,
): Promise<Page<Item>> {
  authorize(ctx, all("door:scan"));
  const after = readCursor(page, idSchema);
  const where = allOf(
    inEvent(ctx.event),
    seesEveryApplicant(ctx) ? undefined : mayComeToTheDoor,
    only,
    after ? gt(registrations.id, after) : undefined,
  );
  const rows = await selectAttendees(ctx, where, page.limit + 1);
  const attendees = rows.map((row) => view(ctx, row));
  return toPage(attendees, page, ({ id }) => id);
}

/** The address, the names that the door may read, and the phone number if the caller may. */
function searchedFields(ctx: EventContext): Searched[] {
  const atTheDoor = answerFields(ctx, "door", undefined);
  const isStaff = can(ctx, all("registrations:read"));
  const phones = isStaff ? registrationCatalogue(ctx).fields : atTheDoor;
  return Object.entries({
    email: { folded: registrantColumns.email, wording: undefined },
    firstName: atTheDoor.get("answers.firstName"),
    lastName: atTheDoor.get("answers.lastName"),
    phone: phones.get("answers.phone") ?? atTheDoor.get("answers.phone"),
  }).flatMap(([name, field]) =>
    field?.folded ? [{ name, folded: field.folded, wording: field.wording }] : [],
  );
}

/** Finds those whose name, address or phone number holds every word of `search`. */
export function searchAttendees(
  ctx: EventContext,
  { search, ...page }: PageRequest & { search: string },
): Promise<Page<Attendee>> {
  const frame = new Frame();
  const isFound = holdsWordsSql(frame, searchedFields(ctx), searchedWords(search));
  return pageOfAttendees(ctx, page, frame.around(isFound), viewAttendee);
}

/** What a device needs to work the door with no connection. */
export function getRoster(
  ctx: EventContext,
  { admissibleOnly, ...page }: PageRequest & { admissibleOnly: boolean },
): Promise<Page<Attendee & { ticketDigest: string }>> {
  const only = admissibleOnly ? admissibleSql(ctx) : undefined;
  return pageOfAttendees(ctx, page, only, (_, row) => ({
    ...viewAttendee(ctx, row),
    ticketDigest: ticketDigest(ctx, row),
  }));
}
