import type { Context } from "../../core/kernel/context.ts";
import type { FieldError, Refusal } from "../../core/kernel/refusals.ts";
import { STATUS_OF_KIND } from "../../http/failure.ts";
import type { Failure } from "../framework/api.ts";
import type { Fields } from "../framework/fields.ts";
import { error, fail } from "./jsend.ts";
import type { Replies, Route } from "./route.ts";

/** The core's names for fields, as this API spells them. */
const FIELD_NAMES: Readonly<Record<string, string>> = {
  currentPassword: "current-password",
  endsAt: "end-date",
  maxTeamSize: "max-members",
  "profile.displayName": "name",
};

export function wordingOf({ field, code, message }: FieldError): string {
  if (code === "required")
    return field === "match" ? "Match slug missing" : "Field was missing in request";
  if (code === "invalid_type") return "Invalid type";
  if (field === "email") return "Invalid email";
  if (/password$/.test(field) && code === "too_small") return "Password not complex enough";
  return message.replace(/\.$/, "");
}

export function badFields({ errors }: Refusal, wording = wordingOf): Response {
  const named = errors.map((each) => [FIELD_NAMES[each.field] ?? each.field, wording(each)]);
  return fail(400, Object.fromEntries(named));
}

export const aboutMatch = (status: number, match: string) => (): Response =>
  fail(status, { match });

const TAKEN = "A user with the specified details already exists";
const expired = (): Response => error(401, "JWT was expired");
const noSuchUser = (): Response => fail(404, { user: "User was not found" });

const REPLIES: Replies = {
  invalid_input: (refusal) => badFields(refusal),
  unauthenticated: () =>
    fail(401, { token: "Request was missing the 'token' attribute " }, "User not logged in"),
  invalid_token: () => error(401, "JWT coding error"),
  token_expired: expired,
  token_revoked: expired,
  account_banned: () => error(401, "User was not found"),
  forbidden: () => error(403, "You are not an administrator"),
  email_taken: () => fail(409, TAKEN, TAKEN),
  username_taken: () => fail(409, TAKEN, TAKEN),
  wrong_password: () => error(403, "Invalid password"),
  invalid_link: () => error(404, "Invalid token"),
  profile_not_found: noSuchUser,
  account_not_found: noSuchUser,
  cannot_follow_self: () => fail(409, { user: "You cannot follow yourself" }),
  event_not_found: aboutMatch(404, "Match not found"),
  event_already_deleted: aboutMatch(409, "Match was already deleted"),
  event_not_deleted: aboutMatch(409, "Match was already undeleted"),
  slug_taken: () =>
    fail(409, { title: "A match with this title already exists", slug: "The slug already exists" }),
};

export function failure({ refusal, route, exchange }: Failure<Context, Fields>): Response {
  const { fault = "Server error", refusals } = route as Route;
  if (!refusal) return error(500, fault, { requestId: exchange.env.requestId });
  const reply = refusals?.[refusal.code] ?? REPLIES[refusal.code];
  return reply?.(refusal) ?? error(STATUS_OF_KIND[refusal.kind], refusal.message);
}

/** On the routes about the caller, someone who was banned is someone who was not found. */
export const ABOUT_ONESELF: Replies = { account_banned: () => error(404, "User was not found") };
