import type { EventContext } from "../../core/kernel/context.ts";
import type { Refusal, RefusalKind } from "../../core/kernel/refusals.ts";
import type { RefusalCode } from "../../core/manifests.ts";
import type { Failure } from "../framework/api.ts";
import type { Fields } from "../framework/fields.ts";
import { reply } from "./route.ts";

/** With no text, the core's own message goes out. */
type Wording = readonly [status: number, text?: string | ((refusal: Refusal) => string)];

/** By failing field (`field.code`, or `missing` for any), by refusal code, or by `kind`. */
type Wordings = Partial<
  Record<RefusalCode | `${string}.${string}` | "missing" | `any ${RefusalKind}`, Wording>
>;

const BY_KIND: Record<RefusalKind, Wording> = {
  invalid: [400],
  unauthenticated: [403],
  forbidden: [403],
  not_found: [400],
  conflict: [400],
  too_large: [413],
  unsupported: [400],
  throttled: [429],
  unavailable: [503],
};

const EVERYWHERE: Wordings = {
  malformed_json: [400, ({ message }) => `Error in JSON: ${message}`],
  event_not_found: [404],
  storage_unavailable: [503],
  invalid_link: [400, "Invalid magiclink"],
  invalid_credentials: [403, "invalid email,hash combo"],
};

const AT_THE_DOOR: Wordings = {
  "any unauthenticated": [403, "permission denied"],
  forbidden: [403, "permission denied"],
  registration_not_found: [404, "user not found"],
  invalid_ticket: [404, "user not found"],
  scan_limit_reached: [402, "user already checked into event"],
  not_admissible: [403],
  not_checked_in: [403],
};

const CLOSED: Wording = [403, "Registration Closed!"];
const LOG_IN_AGAIN: Wording = [400, "Failed to update: please login again."];

/** Slack's name for a failure ends the message of the service's error. */
function slackFailure({ message }: Refusal): string {
  const reason = /\b[a-z]+(?:_[a-z]+)+\b|\bratelimited\b/.exec(message)?.[0];
  return reason ? `Encountered a slack API error: ${reason}` : "Encountered a Slack API error";
}

const BY_PATH: Record<string, Wordings> = {
  "/attend-event": AT_THE_DOOR,
  "/link-qr": AT_THE_DOOR,
  "/authorize": { invalid_input: [400, "Invalid Request"] },
  "/create": {
    "email.required": [400, "No email provided!"],
    "password.required": [400, "No password provided"],
    email_taken: [400, "Duplicate user!"],
    applications_closed: CLOSED,
    applications_not_open: CLOSED,
    invitation_for_another: [400],
    inviter_lacks_right: [400],
  },
  "/validate": {
    unauthenticated: [400, "Data not submitted"],
    "caller.mismatch": [403, "Email not found"],
    "any unauthenticated": [403, "Invalid token"],
  },
  "/update": {
    missing: [400, "Data not submitted."],
    unauthenticated: [400, "Data not submitted."],
    "caller.mismatch": [400, "Auth email not found."],
    "any unauthenticated": [400, "Authentication token not found."],
    forbidden: [403, "Permission Denied"],
    account_not_found: [400, "User email not found"],
  },
  "/consume": {
    "link.required": [400, "No magic link provided"],
    account_not_found: [400, "We could not find that email"],
    "any unauthenticated": LOG_IN_AGAIN,
    invitation_for_another: LOG_IN_AGAIN,
    "any forbidden": [400],
  },
  "/createmagiclink": {
    missing: [400, "You forgot some params try a again"],
    "any unauthenticated": [400, "Please input a proper auth token"],
    "any forbidden": [400, "Invalid permissions"],
  },
  "/dayof-events": {
    not_configured: [400, "Please interactively generate client secret file."],
    service_unavailable: [400, "Unable to get events."],
  },
  "/dayof-slack": {
    "any unavailable": [400, "Unable to retrieve messages"],
    announcement_not_found: [400, "No messages found."],
  },
  "/send-emails": { "any forbidden": [400] },
  "/reimburse": { travel_budget_spent: [512, "budget allocated fully!"], "any unavailable": [512] },
  "/slack-dm": {
    "caller.mismatch": [403, "User Not Found"],
    not_registered: [403, "User Not Found"],
    "any unauthenticated": [403, "Token invalid"],
    registration_not_found: [403, "Other user not found within LCS"],
    not_configured: [503, "Slack API token not configured"],
    slack_id_missing: [403, "Slack ID not present within LCS for the given user(s)"],
    slack_id_refused: [
      403,
      ({ errors }) => `There was an error with the user id's provided: ${errors[0]?.code}`,
    ],
    service_unavailable: [503, slackFailure],
  },
  "/mlhcallback": {
    provider_refused: [400],
    "any unavailable": [400],
    "any unauthenticated": [400],
  },
};

function wordingFor(path: string, { code, kind, errors }: Refusal): Wording {
  const wordings = { ...EVERYWHERE, ...BY_PATH[path] };
  const byField = errors.map(
    (error) =>
      wordings[`${error.field}.${error.code}`] ??
      (error.code === "required" ? wordings.missing : undefined),
  );
  return byField.find(Boolean) ?? wordings[code] ?? wordings[`any ${kind}`] ?? BY_KIND[kind];
}

export function fail({ refusal, route, exchange }: Failure<EventContext, Fields>): Response {
  if (!refusal) return reply(`Internal error. Request id: ${exchange.env.requestId}`, {}, 500);
  const [status, text = refusal.message] = wordingFor(route.path, refusal);
  return reply(typeof text === "string" ? text : text(refusal), {}, status);
}
