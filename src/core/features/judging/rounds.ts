import { eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import { MINUTE } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { isEntered } from "../projects/entries.ts";
import { projects } from "../projects/tables.ts";
import { type ProjectView, selectProjects } from "../projects/view.ts";
import { judgingRefusals } from "./refusals.ts";
import { judgingSettings } from "./settings.ts";
import { comparisons, judges, visits } from "./tables.ts";

/** After this a judge who never reported back no longer keeps others from the table. */
const OCCUPIED_FOR = 10 * MINUTE;
/** How long a team that was not at its table is left out, to let it come back. */
const ABSENT_FOR = 15 * MINUTE;

export interface Round {
  /** Null when nothing is free. */
  current: ProjectView | null;
  previous: ProjectView | null;
  seen: number;
  /** Projects that this judge has yet to visit, the current one included. */
  remaining: number;
}

interface Judge {
  id: string;
  /** Matches their row of `judges`. */
  row: SQL;
}

function theJudge(ctx: EventContext): Judge {
  authorize(ctx, all("judging:judge"));
  if (!judgingSettings.of(ctx.event).judgingOpen) throw judgingRefusals.judging_closed();
  const { id } = requireAccount(ctx);
  return { id, row: allOf(eq(judges.eventId, ctx.event.id), eq(judges.accountId, id)) };
}

function leftToVisit(ctx: EventContext, judge: Judge): SQL {
  return allOf(
    isEntered(ctx),
    sql`not ${anyRow(visits, eq(visits.projectId, projects.id), eq(visits.judgeId, judge.id))}`,
    sql`${judge.id} not in (select value from json_each(${projects.makerIds}))`,
    sql`not exists (select 1 from registrations as own
      where own.account_id = ${judge.id} and own.team_id = ${projects.teamId})`,
  );
}

const netWins = (projectId: SQL): SQL => sql`(
  (select count(*) from comparisons where winner_id = ${projectId}) -
  (select count(*) from comparisons where loser_id = ${projectId}))`;

/**
 * Picks a little-seen project of about the previous one's strength, since close pairs tell the
 * most.
 */
function assignNextStep(ctx: EventContext, judge: Judge): Step {
  const { event, now } = ctx;
  const previous = sql`(select previous_id from ${judges} where ${judge.row})`;
  const next = sql`(select projects.id from ${projects}
    where ${leftToVisit(ctx, judge)}
      and projects.id not in (select current_id from judges as other where other.event_id = ${event.id}
        and other.current_id is not null and other.assigned_at > ${now - OCCUPIED_FOR})
      and not exists (select 1 from visits where project_id = projects.id
        and outcome = 'absent' and at > ${now - ABSENT_FOR})
    order by
      (select count(*) from visits where project_id = projects.id and outcome = 'seen'),
      abs(${netWins(sql`projects.id`)} - ${netWins(previous)}),
      projects.table_number, projects.id
    limit 1)`;
  const isStillIn = anyRow(projects, eq(projects.id, judges.currentId), isEntered(ctx));
  return ctx.db
    .update(judges)
    .set({ currentId: next, assignedAt: now })
    .where(allOf(judge.row, sql`(${isNull(judges.currentId)} or not ${isStillIn})`));
}

/** Commits `steps` and gives the judge a project, all at once, so that no two get the same one. */
async function advance(ctx: EventContext, judge: Judge, steps: Step): Promise<Round> {
  const projectAt = (column: SQL): SQL =>
    sql`${projects.id} = (select ${column} from ${judges} where ${judge.row})`;
  const [, , [current], [previous], [counts]] = await ctx.db.batch([
    steps,
    assignNextStep(ctx, judge),
    selectProjects(ctx, projectAt(sql`current_id`)),
    selectProjects(ctx, projectAt(sql`previous_id`)),
    rows<Pick<Round, "seen" | "remaining">>(sql`select
      (select count(*) from visits where event_id = ${ctx.event.id} and judge_id = ${judge.id}
        and outcome = 'seen') as seen,
      (select count(*) from ${projects} where ${leftToVisit(ctx, judge)}) as remaining`),
  ]);
  return { current: current ?? null, previous: previous ?? null, seen: 0, remaining: 0, ...counts };
}

/** Asking again before reporting gives the same project. */
export function nextProject(ctx: EventContext): Promise<Round> {
  const judge = theJudge(ctx);
  const enrol = ctx.db
    .insert(judges)
    .values({ eventId: ctx.event.id, accountId: judge.id })
    .onConflictDoNothing();
  return advance(ctx, judge, enrol);
}

/** A report that was already made changes nothing, so it can safely be sent again. */
function reportStep(
  { db, event, now }: EventContext,
  judge: Judge,
  projectId: string,
  outcome: "seen" | "skipped" | "absent",
  judgement?: (isAtProject: SQL) => Step,
): Step {
  const isAtProject = allOf(judge.row, eq(judges.currentId, projectId));
  const wasThere = anyRow(visits, eq(visits.projectId, projectId), eq(visits.judgeId, judge.id));
  return [
    guard(
      sql`${anyRow(judges, isAtProject)} or ${wasThere}`,
      judgingRefusals.not_your_assignment(),
    ),
    judgement?.(isAtProject),
    db
      .insert(visits)
      .values({ projectId, judgeId: judge.id, eventId: event.id, outcome, at: now })
      .onConflictDoNothing(),
    db
      .update(judges)
      .set({ currentId: null, ...(outcome === "seen" && { previousId: projectId }) })
      .where(isAtProject),
  ];
}

/** `better` is left out for a judge's first project, which has nothing to be compared with. */
export function judgeProject(
  ctx: EventContext,
  { projectId, better }: { projectId: string; better?: "current" | "previous" | undefined },
): Promise<Round> {
  const judge = theJudge(ctx);
  function compareStep(isAtProject: SQL): Step {
    const hasPair = allOf(isAtProject, isNotNull(judges.previousId));
    if (!better) {
      const refusal = invalidField("better", "Say which of the two was better.", "required");
      return guard(sql`not ${anyRow(judges, hasPair)}`, refusal);
    }
    const { currentId, previousId } = judges;
    const [winnerId, loserId] =
      better === "current" ? [currentId, previousId] : [previousId, currentId];
    return insertSelect(
      comparisons,
      {
        id: newId(ctx.now),
        eventId: ctx.event.id,
        judgeId: judge.id,
        winnerId,
        loserId,
        at: ctx.now,
      },
      sql`from ${judges} where ${hasPair}`,
    );
  }
  return advance(ctx, judge, reportStep(ctx, judge, projectId, "seen", compareStep));
}

export function skipProject(
  ctx: EventContext,
  { projectId, absent }: { projectId: string; absent: boolean },
): Promise<Round> {
  const judge = theJudge(ctx);
  return advance(ctx, judge, reportStep(ctx, judge, projectId, absent ? "absent" : "skipped"));
}
