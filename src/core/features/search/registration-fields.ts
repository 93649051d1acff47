import { eq, isNotNull, isNull, ne, type SQL, sql } from "drizzle-orm";
import { allOf, inList } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { EventContext } from "../../kernel/context.ts";
import {
  type Catalogue,
  type Field,
  jsonField,
  onlyWhere,
  plainText,
} from "../../kernel/filters/catalogue.ts";
import { authorize, can, requireAccount } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { minorSql } from "../../model/forms/minors.ts";
import {
  admissibleSql,
  mayComeToTheDoor,
  NAME_KEYS,
} from "../../model/registrations/at-the-door.ts";
import {
  CAPACITY_NEEDS,
  type Capacity,
  seesUnreleased,
} from "../../model/registrations/audience.ts";
import { registrantColumns } from "../../model/registrations/lookup.ts";
import { ownIds } from "../../model/registrations/ownership.ts";
import { sharedWithSponsorsSql } from "../../model/registrations/sponsors.ts";
import { statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { roleBindings } from "../access/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { finalScoreSql, personalScoreSql, teamScoreSql } from "../review/scores.ts";
import { teamNameSql, teams } from "../teams/tables.ts";
import { answerFields } from "./answer-fields.ts";

type Fields = Record<string, Field>;

const row = registrations;

const instant = (value: Field["value"]): Field => ({ type: "instant", value });
const flag = (value: Field["value"]): Field => ({ type: "boolean", value });
const hasFile = (kind: "resume" | "waiver"): Field =>
  flag(sql`(${row.files} -> ${sql.raw(`'$.${kind}'`)} is not null)`);

/** Found as ids, or SQLite would rather walk the whole event in the order of its ids. */
const amongRows = (condition: SQL): SQL =>
  sql`${row.id} in (select ${row.id} from ${row} where ${condition})`;

const indexed = (column: Field["value"]): Field => ({
  ...plainText(column),
  seek: (ids) => amongRows(inList(column, ids)),
});

const WHO: Fields = {
  id: indexed(row.id),
  email: {
    type: "text",
    value: registrantColumns.email,
    folded: registrantColumns.email,
    normalise: normaliseEmail,
    seek: (addresses) =>
      amongRows(sql`${row.accountId} in (
        select ${accounts.id} from ${accounts} where ${inList(accounts.email, addresses)})`),
  },
  kind: plainText(row.kind),
};

function doorFields({ event, now }: EventContext): Fields {
  return {
    ...WHO,
    status: plainText(statusSql(event, now)),
    checkedInAt: instant(row.checkedInAt),
    "files.waiver": hasFile("waiver"),
  };
}

function applicantFields(ctx: EventContext): Fields {
  const team = (column: Field["value"]): SQL =>
    sql`(select ${column} from ${teams} where ${teams.id} = ${row.teamId})`;
  return {
    ...doorFields(ctx),
    accountId: indexed(row.accountId),
    form: plainText(row.form),
    createdAt: instant(row.createdAt),
    editedAt: instant(row.editedAt),
    submittedAt: instant(row.submittedAt),
    withdrawnAt: instant(row.withdrawnAt),
    releasedDecision: plainText(row.releasedDecision),
    releasedAt: instant(row.releasedAt),
    rsvp: plainText(row.rsvp),
    rsvpAt: instant(row.rsvpAt),
    seatGuaranteed: flag(row.seatGuaranteed),
    minor: flag(minorSql(ctx)),
    guardianConsentedAt: instant(row.guardianConsentedAt),
    "files.resume": hasFile("resume"),
    teamId: indexed(row.teamId),
    ...(can(ctx, all("teams:read")) && {
      "team.name": { type: "text", value: team(teamNameSql) },
      // A code lets its holder join.
      ...(can(ctx, all("teams:write")) && { "team.code": plainText(team(teams.code)) }),
      "team.isLeader": flag(team(sql`${teams.leaderId} = ${row.id}`)),
    }),
    ...Object.fromEntries(
      DEADLINES.map((key) => [
        `deadlines.${key}`,
        instant(sql`coalesce(${row[key]}, ${ctx.event[key]})`.inlineParams()),
      ]),
    ),
  };
}

const DEADLINES = ["applicationsOpenAt", "applicationsCloseAt", "rsvpDeadlineAt"] as const;

const rolesHeld: Field = {
  type: "list",
  isJson: true,
  value: sql`(select json_group_array(distinct ${roleBindings.role}) from ${roleBindings}
    where ${roleBindings.accountId} = ${row.accountId}
      and coalesce(${roleBindings.eventId}, ${row.eventId}) = ${row.eventId})`,
};

/** What staff may know of others, and no applicant of themselves. */
function staffOnlyFields(ctx: EventContext): Fields {
  return {
    staffNotes: { type: "text", value: row.staffNotes },
    checkInNotes: { type: "list", isJson: true, value: row.checkInNotes },
    emailConfirmed: flag(row.emailConfirmed),
    ...Object.fromEntries(DEADLINES.map((key) => [`personalDeadlines.${key}`, instant(row[key])])),
    ...(seesUnreleased(ctx, "staff") && {
      decision: plainText(row.decision),
      holdsSeat: flag(row.holdsSeat),
    }),
    ...(can(ctx, all("reviews:read")) && {
      "scores.personal": { type: "number", value: personalScoreSql(ctx.event) },
      "scores.team": { type: "number", value: teamScoreSql(ctx.event) },
      "scores.final": { type: "number", value: finalScoreSql(ctx.event) },
    }),
  };
}

function staffFields(ctx: EventContext, isOthers: SQL | undefined): Fields {
  const masked = Object.entries(staffOnlyFields(ctx)).map(([name, field]) => [
    name,
    onlyWhere(isOthers, field),
  ]);
  return {
    ...applicantFields(ctx),
    ...Object.fromEntries(masked),
    deletedAt: instant(row.deletedAt),
    erasedAt: instant(row.erasedAt),
    ...(can(ctx, all("roles:read")) && { roles: rolesHeld }),
  };
}

function factsFor(ctx: EventContext, as: Capacity, isOthers: SQL | undefined): Fields {
  switch (as) {
    case "staff":
      return staffFields(ctx, isOthers);
    case "sponsor":
      return { ...WHO, "files.resume": hasFile("resume") };
    case "door":
      return doorFields(ctx);
    case "applicant":
      return applicantFields(ctx);
  }
}

export interface SearchScope {
  /** In what capacity the caller searches. The default is `staff`. */
  as?: Capacity | undefined;
  /** Deleted registrations are for staff alone, and left out unless asked for. */
  deleted?: "exclude" | "include" | "only" | undefined;
}

/** Of someone who may not come in, the door gets only the name. */
function answersFor(
  ctx: EventContext,
  as: Capacity,
  isOthers: SQL | undefined,
): Map<string, Field> {
  const answers = answerFields(ctx, as, isOthers);
  if (as !== "door") return answers;
  const mayComeIn = admissibleSql(ctx);
  const isName = (name: string): boolean => NAME_KEYS.some((key) => name === `answers.${key}`);
  return new Map(
    [...answers].map(([name, field]) => [name, isName(name) ? field : onlyWhere(mayComeIn, field)]),
  );
}

function scopeFor(ctx: EventContext, as: Capacity, deleted: SearchScope["deleted"]): SQL {
  const presence = {
    exclude: isNull(row.deletedAt),
    only: isNotNull(row.deletedAt),
    include: undefined,
  };
  return allOf(
    eq(row.eventId, ctx.event.id),
    presence[deleted ?? "exclude"],
    as === "sponsor" ? sharedWithSponsorsSql(ctx) : undefined,
    as === "door" ? mayComeToTheDoor : undefined,
    as === "applicant"
      ? allOf(
          eq(row.accountId, requireAccount(ctx).id),
          inList(
            row.id,
            ctx.own.map(({ id }) => id),
          ),
        )
      : undefined,
  );
}

/** The event's registrations as the caller may search them. It checks the caller's right. */
export function registrationCatalogue(
  ctx: EventContext,
  { as = "staff", deleted = "exclude" }: SearchScope = {},
): Catalogue {
  authorize(ctx, CAPACITY_NEEDS[as]);
  if (deleted !== "exclude") authorize(ctx, CAPACITY_NEEDS.staff);
  // Staff who applied themselves see their own registration as any applicant does.
  const { caller } = ctx;
  const mayHaveApplied = ownIds(ctx).length > 0 || deleted !== "exclude";
  const isOthers =
    as === "staff" && caller.kind === "session" && mayHaveApplied
      ? ne(row.accountId, caller.account.id).inlineParams()
      : undefined;
  const answers = answersFor(ctx, as, isOthers);
  const textAnswers = [...answers].filter(([, { folded }]) => folded).map(([name]) => name);
  return {
    table: registrations,
    id: row.id,
    scope: scopeFor(ctx, as, deleted),
    fields: new Map([...Object.entries(factsFor(ctx, as, isOthers)), ...answers]),
    textFields: ["email", ...textAnswers],
    openField(name) {
      const [group, ...path] = name.split(".");
      const seesExtras = as === "staff" || as === "applicant";
      return seesExtras && group === "extras" ? jsonField(row.extras, path.join(".")) : undefined;
    },
  };
}
