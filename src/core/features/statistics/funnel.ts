import { count, countDistinct, eq, type SQL, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { STATUSES, statusSql } from "../../model/registrations/status.ts";
import { DECISIONS, registrations } from "../../model/registrations/tables.ts";
import { countsBy, type Section, section } from "./section.ts";

export function ofKind({ event }: EventContext, kind: string): SQL {
  return allOf(inEvent(event), eq(registrations.kind, kind));
}

export function funnelSection(
  ctx: EventContext,
  kind: string,
  seesDecisions: boolean,
): Section<"kinds" | "funnel" | "statuses" | "decisions"> {
  const { db, event, now } = ctx;
  const { decision, releasedDecision, submittedAt, teamId } = registrations;
  const byFacts = db
    .select({
      status: statusSql(event, now).as("status"),
      decision,
      released: releasedDecision,
      people: count().as("people"),
      submitted: count(submittedAt).as("submitted"),
      inTeams: count(teamId).as("in_teams"),
    })
    .from(registrations)
    .where(ofKind(ctx, kind))
    .groupBy(sql`status`, decision, releasedDecision);
  const byKind = db
    .select({
      kind: registrations.kind,
      people: count().as("people"),
      teams: countDistinct(teamId).as("teams"),
    })
    .from(registrations)
    .where(inEvent(event))
    .groupBy(registrations.kind);

  return section([byFacts, byKind], ([groups, kinds]) => {
    type Group = (typeof groups)[number];
    const total = (part: (group: Group) => number): number =>
      groups.reduce((sum, group) => sum + part(group), 0);
    const people = (holds: (group: Group) => boolean): number =>
      total((group) => (holds(group) ? group.people : 0));
    const statuses = countsBy(STATUSES, (word) => people(({ status }) => status === word));
    const standing = (holds: (group: Group) => boolean): number =>
      people((group) => group.status !== "withdrawn" && holds(group));
    const decisions = {
      made: countsBy(DECISIONS, (word) => standing(({ decision }) => decision === word)),
      undecided: standing(({ decision, status }) => decision === null && status !== "draft"),
      unreleased: countsBy(DECISIONS, (word) =>
        standing(({ decision, released }) => decision === word && released !== word),
      ),
      seatsTaken: event.seatsTaken,
    };
    return {
      kinds: Object.fromEntries(kinds.map((group) => [group.kind, group.people])),
      funnel: {
        registered: people(() => true),
        submitted: total(({ submitted }) => submitted),
        released: people(({ released }) => released !== null),
        accepted: people(({ released }) => released === "accepted"),
        confirmed: statuses.confirmed + statuses.checkedIn,
        checkedIn: statuses.checkedIn,
        inTeams: total(({ inTeams }) => inTeams),
        teams: kinds.find((group) => group.kind === kind)?.teams ?? 0,
      },
      statuses,
      ...(seesDecisions && { decisions }),
    };
  });
}
