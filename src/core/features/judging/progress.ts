import { asc, eq, gt, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { isEntered } from "../projects/entries.ts";
import { projects } from "../projects/tables.ts";
import { judgingSettings } from "./settings.ts";
import { comparisons } from "./tables.ts";

interface JudgeProgress {
  accountId: string;
  email: string;
  seen: number;
  skipped: number;
  currentProjectId: string | null;
  assignedAt: number | null;
}

interface Absence {
  projectId: string;
  title: string;
  tableNumber: number | null;
  reports: number;
  lastReportedAt: number;
}

export interface JudgingProgress {
  open: boolean;
  comparisons: number;
  /** How many entered projects have been seen how often. */
  coverage: { timesSeen: number; projects: number }[];
  judges: JudgeProgress[];
  /** Teams reported absent, and not seen since. */
  absences: Absence[];
}

export async function judgingProgress(ctx: EventContext): Promise<JudgingProgress> {
  authorize(ctx, all("judging:manage"));
  const { db, event } = ctx;
  const entered = isEntered(ctx);
  const visitsOfJudge = sql`from visits where event_id = judges.event_id and judge_id = judges.account_id`;
  const [[made], coverage, judges, absences] = await db.batch([
    rows<{ total: number }>(
      sql`select count(*) as total from comparisons where event_id = ${event.id}`,
    ),
    rows<JudgingProgress["coverage"][number]>(sql`select count(*) as projects,
        (select count(*) from visits where project_id = projects.id and outcome = 'seen') as timesSeen
      from ${projects} where ${entered} group by timesSeen order by timesSeen`),
    rows<JudgeProgress>(sql`select accounts.id as accountId, accounts.email,
        (select count(*) ${visitsOfJudge} and outcome = 'seen') as seen,
        (select count(*) ${visitsOfJudge} and outcome <> 'seen') as skipped,
        current_id as currentProjectId, assigned_at as assignedAt
      from judges join accounts on accounts.id = judges.account_id
      where judges.event_id = ${event.id} order by accounts.email`),
    rows<Absence>(sql`select projects.id as projectId, title, table_number as tableNumber,
        count(*) filter (where outcome = 'absent') as reports,
        max(at) filter (where outcome = 'absent') as lastReportedAt
      from ${projects} join visits on project_id = projects.id where ${entered} group by projects.id
      having lastReportedAt >= coalesce(max(at) filter (where outcome = 'seen'), 0)
      order by lastReportedAt desc`),
  ]);
  return {
    open: judgingSettings.of(event).judgingOpen,
    comparisons: made?.total ?? 0,
    coverage,
    judges,
    absences,
  };
}

export async function listComparisons(
  ctx: EventContext,
  page: PageRequest,
): Promise<Page<typeof comparisons.$inferSelect>> {
  authorize(ctx, all("judging:manage"));
  const after = readCursor(page, idSchema) ?? "";
  const found = await ctx.db
    .select()
    .from(comparisons)
    .where(allOf(eq(comparisons.eventId, ctx.event.id), gt(comparisons.id, after)))
    .orderBy(asc(comparisons.id))
    .limit(page.limit + 1);
  return toPage(found, page, ({ id }) => id);
}
