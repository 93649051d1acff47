import type { EventContext } from "../../core/kernel/context.ts";
import type { FieldError, Refusal } from "../../core/kernel/refusals.ts";
import type { Exchange } from "../../http/exchange.ts";
import { STATUS_OF_KIND } from "../../http/failure.ts";
import { bearerToken } from "../../http/visitor.ts";
import type { Failure } from "../framework/api.ts";
import { AS_WORDED, MISSING } from "./arguments.ts";
import { ATTENDEES, GUESTS, type Roster } from "./columns.ts";

export const LOGIN_PATH = "/oauth/v1/login";

const reply = (status: number, message: string | object): Response =>
  Response.json({ message }, { status });

const lacksGuardian = ({ field, code }: FieldError): boolean =>
  code === "required" && field.startsWith("answers.guardian");

function badField({ errors }: Refusal, { columns }: Roster): Response {
  const error = errors.find((each) => !lacksGuardian(each));
  if (!error) return reply(400, "Minors must provide guardian information");
  const { field, code, message } = error;
  if (code === AS_WORDED) return reply(400, { [field]: message });
  const key = field.replace(/^answers\./, "");
  const name = Object.keys(columns).find((each) => columns[each]?.keys.includes(key)) ?? key;
  return reply(400, { [name]: code === "required" ? MISSING : message });
}

function notAuthenticated(exchange: Exchange): Response {
  if (bearerToken(exchange)) {
    return Response.json({ description: "Not authenticated" }, { status: 401 });
  }
  const authorization = exchange.req.header("authorization")
    ? "String does not match regex for authentication token"
    : "Missing required parameter in the HTTP headers";
  return reply(400, { authorization });
}

export function failure({ refusal, route, exchange }: Failure<EventContext, undefined>): Response {
  if (!refusal) return reply(500, `Internal Server Error (request ${exchange.env.requestId})`);
  const { code, kind } = refusal;
  const roster = route.path.startsWith(GUESTS.path) ? GUESTS : ATTENDEES;
  if (code === "invalid_input") return badField(refusal, roster);
  if (route.path === LOGIN_PATH && ["unauthenticated", "forbidden", "conflict"].includes(kind)) {
    return reply(401, "Could not authenticate");
  }
  if (kind === "unauthenticated" || code === "forbidden") return notAuthenticated(exchange);
  switch (code) {
    case "invalid_link":
      return reply(422, "Could not verify");
    case "registration_not_found":
      return reply(400, `${roster === GUESTS ? "Guest" : "User"} does not exist`);
    case "already_registered":
      return reply(400, "Email already in use");
    default:
      return reply(STATUS_OF_KIND[kind], refusal.message);
  }
}
