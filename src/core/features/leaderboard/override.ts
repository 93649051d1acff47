import { eq, sql } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import { allOf, inList, insertSelect } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { takesPart } from "../projects/entries.ts";
import { projectRefusals } from "../projects/refusals.ts";
import { projects } from "../projects/tables.ts";
import { publishLeaderboard } from "./publish.ts";
import { checkTrack } from "./standings.ts";
import { OVERALL, placeOverrides } from "./tables.ts";

interface Overrides {
  track?: string | undefined;
  /**
   * With a null place, the judges' comparisons decide again. Projects that are not named keep
   * theirs.
   */
  places: readonly { projectId: string; place: number | null }[];
}

/** The public sees these only from the next publication, which `publish` makes at once. */
export async function overridePlaces(
  ctx: EventContext,
  { track = OVERALL, places }: Overrides,
  { publish = false } = {},
): Promise<void> {
  authorize(ctx, all("judging:manage"));
  checkTrack(ctx, track);
  const chosen = new Map(places.map(({ projectId, place }) => [projectId, place]));
  const ids = [...chosen.keys()];
  const known = sql`(select count(*) from ${projects} where ${allOf(inList(projects.id, ids), takesPart(ctx))})`;
  const steps = [
    guard(sql`${known} = ${ids.length}`, projectRefusals.project_not_found()),
    ctx.db
      .delete(placeOverrides)
      .where(allOf(inList(placeOverrides.projectId, ids), eq(placeOverrides.track, track))),
    insertSelect(
      placeOverrides,
      { projectId: sql`key`, track, place: sql`value` },
      sql`from json_each(${JSON.stringify(Object.fromEntries(chosen))}) where value is not null`,
    ),
    auditStep(ctx, "places.overridden", { details: { track, places } }),
  ];
  await (publish ? publishLeaderboard(ctx, steps) : ctx.db.batch(steps));
}
