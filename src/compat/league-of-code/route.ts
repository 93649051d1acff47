import * as z from "zod";
import type { Context, EventContext } from "../../core/kernel/context.ts";
import { parseInput, type Refusal } from "../../core/kernel/refusals.ts";
import type { RefusalCode } from "../../core/manifests.ts";
import { CURRENT_EVENT } from "../../core/model/events/lookup.ts";
import { eventRefusals } from "../../core/model/events/refusals.ts";
import type { Call, CompatRoute } from "../framework/api.ts";
import type { Fields } from "../framework/fields.ts";

export type Replies = Partial<Record<RefusalCode, (refusal: Refusal) => Response>>;

export interface Route extends CompatRoute<Context, Fields> {
  /** Where this route words a refusal in its own way. */
  refusals?: Replies;
  /** Its own message for a 500. */
  fault?: string;
}

interface MatchRoute extends Omit<Route, "handle" | "event"> {
  /** Which matches it finds besides the public ones. */
  finds?: "hidden" | "hidden and deleted";
  handle(call: Call<EventContext, Fields>): Response | Promise<Response>;
}

export const text = z.string().min(1, "Cannot be empty");

/** A route whose `match` names an open event. Reviewed events do not exist for this API. */
export function matchRoute({ finds, handle, ...route }: MatchRoute): Route {
  return {
    ...route,
    event: ({ input }) =>
      typeof input.match === "string" && input.match !== "" ? input.match : undefined,
    handle(call) {
      const { match } = parseInput(z.object({ match: text }), call.input);
      const ctx = call.ctx as EventContext;
      const { admission, hidden, deletedAt } = ctx.event;
      const isFound =
        deletedAt === null ? !hidden || finds !== undefined : finds === "hidden and deleted";
      if (match === CURRENT_EVENT || admission !== "open" || !isFound)
        throw eventRefusals.event_not_found();
      return handle({ ...call, ctx });
    },
  };
}
