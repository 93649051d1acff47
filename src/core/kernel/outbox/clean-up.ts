import { sql } from "drizzle-orm";
import { DAY } from "../../../platform/time.ts";
import { deleteSome } from "../clean-up.ts";
import type { Context } from "../context.ts";
import { jobs } from "./tables.ts";

const DONE_JOBS_KEPT_FOR = 30 * DAY;

/** Failed jobs stay until someone deals with them. */
export async function forgetDoneJobs(ctx: Context): Promise<void> {
  await deleteSome(
    ctx,
    jobs,
    sql`status = 'done' and finished_at < ${ctx.now - DONE_JOBS_KEPT_FOR}`,
  );
}
