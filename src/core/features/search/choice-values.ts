import { choiceNamed } from "../../../shared/choices.ts";
import type { Filter, Scalar } from "../../kernel/filters/filter.ts";
import type { Event } from "../../model/events/event.ts";

/** The filter with each choice's label turned into its value, which outlasts any rewording. */
export function withChoiceValues(event: Event, filter: Filter): Filter {
  const within = (branch: Filter): Filter => withChoiceValues(event, branch);
  if ("and" in filter) return { ...filter, and: filter.and.map(within) };
  if ("or" in filter) return { or: filter.or.map(within) };
  if ("not" in filter) return { not: within(filter.not) };
  if ("text" in filter || !["eq", "ne", "in", "nin"].includes(filter.op)) return filter;

  const asking = event.forms
    .flatMap(({ questions }) => questions)
    .filter(({ key }) => filter.field === `answers.${key}`);
  if (!asking.some(({ choiceLabels }) => choiceLabels)) return filter;
  const merged = {
    choices: asking.flatMap(({ choices = [] }) => choices),
    choiceLabels: Object.fromEntries(
      asking.flatMap(({ choiceLabels = {} }) => Object.entries(choiceLabels)),
    ),
  };
  const stored = (given: Scalar): Scalar =>
    typeof given === "string" ? (choiceNamed(merged, given, String) ?? given) : given;
  const values = [filter.value].flat().map(stored);
  return { ...filter, value: Array.isArray(filter.value) ? values : values[0] } as Filter;
}
