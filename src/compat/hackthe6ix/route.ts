import type { EventContext } from "../../core/kernel/context.ts";
import type { Access } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import type { Method } from "../../http/exchange.ts";
import { longJson } from "../../http/long-json.ts";
import type { Call, CompatRoute } from "../framework/api.ts";
import type { Fields } from "../framework/fields.ts";

export type ActionCall = Call<EventContext, Fields>;
export type Route = CompatRoute<EventContext, Fields>;

/** Marks the original's admin. The core still asks for the right to each act. */
export const ADMIN = all("compat:admin");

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

/** A POST that the original keeps for admins. */
export function adminRoute(path: string, answer: (call: ActionCall) => unknown): Route {
  return route("POST", path, [ADMIN], answer);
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
