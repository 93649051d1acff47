import * as z from "zod";
import { countPublicly } from "../../core/features/statistics/public-counts.ts";
import { statisticsSettings } from "../../core/features/statistics/settings.ts";
import { ownDossier } from "../../core/for-compat/lcs/dossiers.ts";
import type { Document } from "../../core/for-compat/lcs/pipeline.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { unknownField } from "../../core/kernel/filters/catalogue.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { ROWS_PER_PAGE } from "../../platform/streams.ts";
import { type Fields, isRecord } from "../framework/fields.ts";
import { DOSSIERS } from "./dossiers.ts";
import { ANSWERS, spell } from "./fields.ts";
import { aggregateUsers, findUsers } from "./find.ts";
import { mongoDocument } from "./operators.ts";
import { type LcsRoute, longReply, reply, requireForm } from "./route.ts";
import { recordIn, toUser } from "./user.ts";

const countSchema = z.object({
  query: z.array(z.string()).min(1).max(8),
  just_here: z.boolean().optional(),
});

/** The fields come as `query`, as `query.fields` or as `fields`, by the client's age. */
async function publicCounts(ctx: EventContext, input: Fields): Promise<Document[]> {
  requireForm(ctx);
  const { fields = input.query, just_here } = { ...input, ...recordIn(input.query) } as Fields;
  const asked = parseInput(countSchema, { query: fields, just_here });
  const spellings = asked.query.map((given) => {
    const name = given.replaceAll("-", "_");
    const spelling = ANSWERS.get(name);
    if (!spelling || !statisticsSettings.of(ctx.event).publicCountKeys.includes(spelling.key))
      throw unknownField(given);
    return [name, spelling] as const;
  });
  const counts = await countPublicly(ctx, {
    by: spellings.map(([, { key }]) => key),
    checkedIn: asked.just_here,
  });
  return counts.map(({ answers, count }) => ({
    _id: Object.fromEntries(
      spellings.map(([name, spelling]) => [name, spell(spelling, answers[spelling.key]) ?? ""]),
    ),
    total: count,
  }));
}

async function results(ctx: EventContext, input: Fields): Promise<Document[]> {
  const { query, aggregate } = input;
  const readsAll = can(ctx, all("registrations:read"));
  if (aggregate) {
    const isPipeline = Array.isArray(query) && query.every(isRecord);
    return readsAll && isPipeline ? aggregateUsers(ctx, query) : publicCounts(ctx, input);
  }
  if (!readsAll || query === undefined) return [toUser(ctx, await ownDossier(ctx, DOSSIERS))];
  return findUsers(ctx, parseInput(z.object({ query: mongoDocument }), input).query);
}

export const read: LcsRoute = {
  method: "POST",
  path: "/read",
  access: "public",
  preload: DOSSIERS.preloadOwn,
  async handle({ ctx, input }) {
    const found = await results(ctx, input);
    return found.length > ROWS_PER_PAGE ? longReply(ctx, found) : reply(found);
  },
};
