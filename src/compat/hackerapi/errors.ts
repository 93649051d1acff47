import type { EventContext } from "../../core/kernel/context.ts";
import type { Refusal } from "../../core/kernel/refusals.ts";
import type { RefusalCode } from "../../core/manifests.ts";
import { STATUS_OF_KIND } from "../../http/failure.ts";
import type { Failure } from "../framework/api.ts";
import { LEAVES } from "./application.ts";

const reply = (status: number, message: string, data: object = {}): Response =>
  Response.json({ message, data }, { status });

/** The core's names for fields, as this API spells them. */
const FIELD_NAMES = new Map([
  ...Object.entries(LEAVES).map(([path, { key }]) => [key, `application.${path}`] as const),
  ["major", "application.general.fieldOfStudy"],
  ["contractUrl", "contractURL"],
  ["terms", "q"],
]);

function validationFailed({ errors, message }: Refusal, path: string): Response {
  const faults = errors.length > 0 ? errors : [{ field: "body", message }];
  const named = faults.map(({ field, message: msg }) => {
    const key = field.replace(/^answers\./, "").replace(/^terms\..*/, "terms");
    const param = FIELD_NAMES.get(key) ?? key;
    const elsewhere = path.startsWith("/api/search") ? "query" : "body";
    return [param, { location: path.endsWith(`:${param}`) ? "params" : elsewhere, param, msg }];
  });
  return reply(422, "Validation failed", Object.fromEntries(named));
}

type Wording = readonly [status: number, message: string];

const WRONG_STATUS: Wording = [409, "Conflict with hacker status"];

function wordingOf(code: RefusalCode, path: string): Wording | undefined {
  const record = path.startsWith("/api/sponsor") ? "Sponsor" : "Hacker";
  const second: Wording = [409, `Conflict with ${record.toLowerCase()} accountId link`];
  const wordings: Partial<Record<RefusalCode, Wording>> = {
    account_not_found: [404, "Account not found"],
    registration_not_found: [404, `${record} not found`],
    not_registered: [409, `${record} not found`],
    email_not_verified: [403, "Account not verified"],
    registration_withheld: [403, "Account not verified"],
    role_does_not_fit: [409, "Wrong account type"],
    email_taken:
      path === "/api/account" ? [422, "Account already exists"] : [409, "Email already in use"],
    role_name_taken: [422, "Role already exists"],
    invalid_link: [401, "Invalid token for account"],
    already_registered: second,
    already_submitted: second,
    no_offer: WRONG_STATUS,
    already_declined: WRONG_STATUS,
    rsvp_after_check_in: WRONG_STATUS,
    facts_changed: WRONG_STATUS,
    not_admissible: WRONG_STATUS,
    already_checked_in: WRONG_STATUS,
  };
  return wordings[code];
}

const DENIALS: readonly RefusalCode[] = [
  "forbidden",
  "not_yours",
  "exceeds_own_rights",
  "outranked",
];

export function failure({ refusal, route, exchange }: Failure<EventContext, undefined>): Response {
  if (!refusal) return reply(500, "Internal error", { requestId: exchange.env.requestId });
  const { code, kind, message } = refusal;
  const wording = wordingOf(code, route.path);
  if (wording) return reply(...wording);
  if (route.path === "/api/auth/login" && ["unauthenticated", "invalid"].includes(kind)) {
    return reply(401, "Invalid Authentication");
  }
  const where = { route: exchange.req.path };
  if (kind === "unauthenticated") return reply(401, "Invalid Authentication", where);
  if (DENIALS.includes(code)) return reply(403, "Invalid Authorization", where);
  if (kind === "invalid") return validationFailed(refusal, route.path);
  return reply(STATUS_OF_KIND[kind], message);
}
