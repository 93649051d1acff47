import { allOf } from "../../../platform/sql.ts";
import { labelOf } from "../../../shared/choices.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Answer, Audience, Question } from "../../model/forms/definition.ts";
import { readableQuestions } from "../../model/forms/rights.ts";
import { sharedWithSponsorsSql } from "../../model/registrations/sponsors.ts";
import { ofKind } from "./funnel.ts";
import type { Statistics } from "./schema.ts";
import { countsBy, type Section, section } from "./section.ts";
import { allTallies, type Tally, tallyReads } from "./tallies.ts";

const COUNTABLE: readonly Question["type"][] = [
  "choice",
  "choices",
  "boolean",
  "consent",
  "integer",
  "number",
  "school",
  "country",
];

const MAX_VALUES = 250;

type Breakdown = Statistics["answers"][number];
type Count = Breakdown["values"][number];

/** Each item of a list counts once. What is typed beside the choices is free text, and counts as null. */
function valuesIn(answer: string, { allowOther, choices = [] }: Question): Set<Count["value"]> {
  const items = [JSON.parse(answer) as Answer].flat();
  const isListed = (item: unknown): boolean => choices.some((choice) => choice === item);
  return new Set(allowOther ? items.map((item) => (isListed(item) ? item : null)) : items);
}

function add(counts: Map<Count["value"], Count>, tally: Tally, question: Question): void {
  for (const value of tally.answer === null ? [] : valuesIn(tally.answer, question)) {
    const count = counts.get(value) ?? { value, submitted: 0, confirmed: 0, checkedIn: 0 };
    const label = typeof value === "string" ? labelOf(question, value) : undefined;
    if (label !== undefined && label !== value) count.label ??= label;
    count.submitted += tally.submitted;
    count.confirmed += tally.confirmed;
    count.checkedIn += tally.checkedIn;
    counts.set(value, count);
  }
}

function commonestFirst(one: Count, other: Count): number {
  const isEarlier = (): boolean => JSON.stringify(one.value) < JSON.stringify(other.value);
  return other.submitted - one.submitted || (isEarlier() ? -1 : 1);
}

/** An answer counts only where its own form lets `audience` read it. */
export function answersSection(
  ctx: EventContext,
  kind: string,
  audience: Audience | undefined,
): Section<"answered" | "answers"> {
  const { event } = ctx;
  const readable = event.forms.flatMap((form) =>
    audience && form.kind === kind
      ? readableQuestions(form, audience).map((question) => ({ ...question, form: form.key }))
      : [],
  );
  const countable = readable.filter(({ type }) => COUNTABLE.includes(type));
  const who = allOf(
    ofKind(ctx, kind),
    audience === "sponsor" ? sharedWithSponsorsSql(ctx) : undefined,
  );
  const census = { who, readable, countable };

  return section(tallyReads(ctx, census), async (first) => {
    const answered = countsBy(
      readable.map(({ key }) => key),
      () => 0,
    );
    const byKey = Map.groupBy(countable, ({ key }) => key);
    const counted = new Map(
      [...byKey.keys()].map((key) => [key, new Map<Count["value"], Count>()]),
    );
    for await (const page of allTallies(ctx, census, first)) {
      for (const tally of page) {
        answered[tally.key] = (answered[tally.key] ?? 0) + tally.answered;
        const question = byKey.get(tally.key)?.find(({ form }) => form === tally.form);
        const counts = counted.get(tally.key);
        if (question && counts) add(counts, tally, question);
      }
    }
    const answers = Array.from(
      counted,
      ([key, counts]): Breakdown => ({
        key,
        label: byKey.get(key)?.[0]?.label ?? key,
        distinct: counts.size,
        values: [...counts.values()].sort(commonestFirst).slice(0, MAX_VALUES),
      }),
    );
    return { answered, answers };
  });
}
