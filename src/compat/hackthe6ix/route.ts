import type { EventContext } from "../../core/kernel/context.ts";
import { refusals } from "../../core/kernel/refusals.ts";
import { ACTION_NAMES, ORGANIZER_ACTIONS } from "../../core/kernel/rights/actions.ts";
import type { Access } from "../../core/kernel/rights/authorize.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { BUILT_IN_ROLES } from "../../core/kernel/rights/built-in-roles.ts";
import { all, type Grant } from "../../core/kernel/rights/grants.ts";
import type { Method } from "../../http/exchange.ts";
import { longJson } from "../../http/long-json.ts";
import type { Call, CompatRoute } from "../framework/api.ts";
import type { Fields } from "../framework/fields.ts";

export type ActionCall = Call<EventContext, Fields>;
export type Route = CompatRoute<EventContext, Fields>;

/** The original's admin is whoever holds every right of the `admin` role at the event. */
export function isAdmin(ctx: EventContext): boolean {
  return BUILT_IN_ROLES.admin.every((grant) => can(ctx, grant));
}

/** The rights that an organizer lacks. A declaration asks for any one, so `isAdmin` must follow. */
export const ADMIN_RIGHTS = ACTION_NAMES.filter((name) => !ORGANIZER_ACTIONS.includes(name)).map(
  all,
) as [Grant, ...Grant[]];

/** A route whose result goes into the envelope as `message`, unless it is a whole response. */
export function route(
  method: Method,
  path: string,
  access: Access,
  answer: (call: ActionCall) => unknown,
): Route {
  return {
    method,
    path,
    access,
    async handle(call) {
      const message = await answer(call);
      return message instanceof Response ? message : Response.json({ status: 200, message });
    },
  };
}

/** A POST that the original keeps for admins. The core still asks for the right to each act. */
export function adminRoute(path: string, answer: (call: ActionCall) => unknown): Route {
  return route("POST", path, ADMIN_RIGHTS, (call) => {
    if (!isAdmin(call.ctx)) throw refusals.forbidden({ message: "This is for admins." });
    return answer(call);
  });
}

export function action(
  method: Method,
  name: string,
  access: Access,
  answer: (call: ActionCall) => unknown,
): Route {
  return route(method, `/api/action/${name}`, access, answer);
}

/** The envelope for a message that is `Pages`, or has some in it. */
export function longMessage(ctx: EventContext, message: object): Promise<Response> {
  return longJson(ctx, { status: 200, message });
}

export const SUCCESS = "Success";
