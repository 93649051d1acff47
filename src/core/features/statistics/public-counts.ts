import { eq } from "drizzle-orm";
import * as z from "zod";
import { digest } from "../../../platform/secrets.ts";
import { MINUTE } from "../../../platform/time.ts";
import { atEvent, type EventContext, systemContext } from "../../kernel/context.ts";
import { findField, unknownField } from "../../kernel/filters/catalogue.ts";
import { countBy } from "../../kernel/filters/counts.ts";
import { every } from "../../kernel/filters/filter.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { registrationCatalogue } from "../search/registration-fields.ts";
import { cached } from "./cache.ts";
import { statisticsSettings } from "./settings.ts";

export interface PublicCount {
  /** Null where the question was not answered. A list counts as one value. */
  answers: Record<string, unknown>;
  count: number;
}

/** A count reads every registration of the event, however few of them match. */
const CACHED_FROM_PEOPLE = 100;

const cacheSchema = z.object({
  computedAt: z.int(),
  isSmall: z.boolean(),
  groups: z.array(z.object({ values: z.record(z.string(), z.unknown()), count: z.int() })),
});

/** For anyone who can see the event. There is no total, which would betray the groups left out. */
export async function countPublicly(
  ctx: EventContext,
  { by, checkedIn }: { by: readonly string[]; checkedIn?: boolean | undefined },
): Promise<PublicCount[]> {
  const { publicCountKeys, publicCountMinimum } = statisticsSettings.of(ctx.event);
  const catalogue = registrationCatalogue(atEvent(systemContext(ctx), ctx.event));
  const fieldOf = (key: string): string => `answers.${key}`;
  const closed = by.find(
    (key) => !publicCountKeys.includes(key) || !findField(catalogue, fieldOf(key)),
  );
  if (closed !== undefined) throw unknownField(closed);
  const counting = {
    by: by.map(fieldOf),
    wholeLists: true,
    filter: every(
      { field: "kind", op: "eq", value: HACKER },
      checkedIn
        ? { field: "status", op: "eq", value: "checkedIn" }
        : { field: "status", op: "nin", value: ["draft", "withdrawn"] },
    ),
  };
  // Counting reads every registration and strangers may ask, so they share one count a minute.
  const asked = digest(`${Boolean(checkedIn)} ${[...new Set(by)].sort().join()}`);
  const key = ["public-counts", ctx.event.id, ctx.event.formsStamp, publicCountMinimum, asked].join(
    ":",
  );
  const isCheap = ({ isSmall }: z.output<typeof cacheSchema>): boolean => isSmall;
  const cache = { key, schema: cacheSchema, lastsMs: MINUTE, isCheap };
  const { groups } = await cached(ctx, cache, async () => {
    const [, [further]] = await ctx.db.batch([
      throttleStep(ctx, LIMITS.publicCountsFromIp, ipOf(ctx)),
      ctx.db
        .select({ id: registrations.id })
        .from(registrations)
        .where(eq(registrations.eventId, ctx.event.id))
        .limit(1)
        .offset(CACHED_FROM_PEOPLE - 1),
    ]);
    const { groups } = await countBy(ctx, catalogue, counting);
    const shown = groups.filter(({ count }) => count >= publicCountMinimum);
    return { computedAt: ctx.now, isSmall: !further, groups: shown };
  });
  return groups.map(({ values, count }) => ({
    answers: Object.fromEntries(by.map((key) => [key, values[fieldOf(key)]])),
    count,
  }));
}
