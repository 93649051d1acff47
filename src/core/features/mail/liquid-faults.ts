// Liquid's errors are written for programmers, and the template editor shows a fault as it comes.
import { LiquidError } from "liquidjs";

const LONGEST_QUOTE = 40;

const PLAIN: [RegExp, string][] = [
  [/^output .* not closed/s, "needs }} at its end, and every quote mark in pairs"],
  [/^tag \{%.* not closed/s, "needs its ending, such as {% endif %} after {% if %}"],
  [/^tag ".* not closed/s, "needs %} at its end"],
  [/^tag "(end|els|when)\w*" not found/, "ends a block that has not begun"],
  [/^tag ".*" not found/, "is not a block that a template may use"],
  [/^undefined filter/, "has a word after | that a template may not use"],
];

/** Why a template cannot be rendered, as a sentence. */
export function liquidFault(error: unknown): string {
  if (!(error instanceof LiquidError) || /memory/.test(error.message)) {
    return "The mail would be too long.";
  }
  const [line] = error.token.getPosition();
  const [text = ""] = error.token.getText().trim().split("\n");
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  const [, fault = "cannot be read. Write it like {{ firstName }}"] =
    PLAIN.find(([pattern]) => pattern.test(error.message)) ?? [];
  return `On line ${line}, ${quote ? `“${quote}”` : "a merge tag"} ${fault}.`;
}
