import type { Step } from "../../../platform/batch.ts";
import type { Context } from "../context.ts";
import { LIMITS } from "./limits.ts";
import { spenderOf } from "./subjects.ts";
import { throttleStep } from "./throttle.ts";

/** For a write that anyone signed in can repeat. A change to a registration counts itself. */
export function throttleChangeStep(ctx: Context): Step {
  const { caller } = ctx;
  return (
    "account" in caller && throttleStep(ctx, LIMITS.changesByAccount, spenderOf(caller.account))
  );
}
