import { defineRefusals } from "../refusals.ts";

export const filterRefusals = defineRefusals({
  unknown_field: ["invalid", "There is no such field that you can search."],
  filter_too_large: ["invalid", "A filter may have at most 200 terms."],
  pattern_too_costly: ["invalid", "Too much text to match. Narrow the filter with other terms."],
  pipeline_too_costly: ["invalid", "This query needs too much work. Narrow it first."],
});
