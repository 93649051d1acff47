import { atEvent, type EventContext, systemContext } from "../context.ts";
import { HACKER } from "../forms/definition.ts";
import { findField, unknownField } from "../query/catalogue.ts";
import { countBy } from "../query/counts.ts";
import { every } from "../query/filter.ts";
import { registrationCatalogue } from "../query/registration-fields.ts";

export interface PublicCount {
  /** Null where the question was not answered. A list counts as one value. */
  answers: Record<string, unknown>;
  count: number;
}

/** For anyone who can see the event. There is no total, which would betray the groups left out. */
export async function countPublicly(
  ctx: EventContext,
  { by, checkedIn }: { by: readonly string[]; checkedIn?: boolean | undefined },
): Promise<PublicCount[]> {
  const { publicCountKeys, publicCountMinimum } = ctx.event.settings;
  const catalogue = registrationCatalogue(atEvent(systemContext(ctx), ctx.event));
  const fieldOf = (key: string): string => `answers.${key}`;
  const closed = by.find(
    (key) => !publicCountKeys.includes(key) || !findField(catalogue, fieldOf(key)),
  );
  if (closed !== undefined) throw unknownField(closed);
  const { groups } = await countBy(ctx, catalogue, {
    by: by.map(fieldOf),
    wholeLists: true,
    filter: every(
      { field: "kind", op: "eq", value: HACKER },
      checkedIn
        ? { field: "status", op: "eq", value: "checkedIn" }
        : { field: "status", op: "nin", value: ["draft", "withdrawn"] },
    ),
  });
  return groups
    .filter(({ count }) => count >= publicCountMinimum)
    .map(({ values, count }) => ({
      answers: Object.fromEntries(by.map((key) => [key, values[fieldOf(key)]])),
      count,
    }));
}
