import type * as z from "zod";
import type { RefusalCode } from "../manifests.ts";
import { plainMessage } from "./plain-messages.ts";

/** The broad cause of a refusal. An API that has no special word for a code answers by this. */
export type RefusalKind =
  | "invalid"
  | "unauthenticated"
  | "forbidden"
  | "not_found"
  | "conflict"
  | "too_large"
  | "unsupported"
  | "throttled"
  | "unavailable";

export interface FieldError {
  /** A dotted path into the request, such as `answers.school`. */
  field: string;
  code: string;
  message: string;
}

interface RefusalDetails {
  message?: string;
  errors?: readonly FieldError[];
  retryAfterMs?: number;
}

type Definition = readonly [kind: RefusalKind, usualMessage: string];

const MOST_FAULTS = 100;
const LONGEST_FIELD = 200;
const LONGEST_MESSAGE = 2000;

const cut = (text: string, longest: number): string =>
  text.length > longest ? `${text.slice(0, longest).toWellFormed()}…` : text;

/** Faults quote the request, so without a bound a refusal could be many times its size. */
function bounded(errors: readonly FieldError[]): FieldError[] {
  return errors.slice(0, MOST_FAULTS).map((error) => ({
    ...error,
    field: cut(error.field, LONGEST_FIELD),
    message: cut(error.message, LONGEST_MESSAGE),
  }));
}

/** Hackdesk says no. Make one through a table from `defineRefusals`. */
export class Refusal extends Error {
  readonly code: RefusalCode;
  readonly kind: RefusalKind;
  readonly errors: readonly FieldError[];
  readonly retryAfterMs: number | undefined;

  constructor(code: RefusalCode, [kind, message]: Definition, details: RefusalDetails = {}) {
    // Every guard makes its refusal in advance, and nobody reads a refusal's stack.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(cut(details.message ?? message, LONGEST_MESSAGE));
    Error.stackTraceLimit = stackTraceLimit;
    this.name = "Refusal";
    this.code = code;
    this.kind = kind;
    this.errors = bounded(details.errors ?? []);
    this.retryAfterMs = details.retryAfterMs;
  }
}

export type Refuse = (details?: RefusalDetails) => Refusal;

/**
 * Gives a function for each code, as in `throw teamRefusals.team_full()`. Programs branch on the
 * codes, so a released one never changes.
 */
export function defineRefusals<Code extends string>(
  definitions: Record<Code, Definition>,
): Record<Code, Refuse> {
  const makers = Object.entries<Definition>(definitions).map(([code, definition]) => [
    code,
    (details?: RefusalDetails) => new Refusal(code as RefusalCode, definition, details),
  ]);
  return Object.fromEntries(makers);
}

/** The refusals that any request can meet. The rest are in each folder's `refusals.ts`. */
export const refusals = defineRefusals({
  invalid_input: ["invalid", "Some fields are not valid."],
  malformed_json: ["invalid", "The body is not valid JSON."],
  json_too_deep: ["invalid", "JSON may be nested at most 32 levels deep."],
  too_much_data: ["too_large", "This is more than the database takes at once. Do it in parts."],
  body_too_large: ["too_large", "The body is too large."],
  unsupported_media_type: ["unsupported", "The body is of a type that this route does not take."],
  route_not_found: ["not_found", "Nothing is served at this path."],
  throttled: ["throttled", "Too many attempts. Try again later."],
  not_configured: ["unavailable", "This deployment lacks a setting."],
  service_unavailable: ["unavailable", "A service that this request needs did not answer."],
  storage_unavailable: ["unavailable", "Storage did not answer. Try again shortly."],
  unauthenticated: ["unauthenticated", "Sign in first."],
  invalid_token: ["unauthenticated", "The token is not valid."],
  token_expired: ["unauthenticated", "The token has expired."],
  token_revoked: ["unauthenticated", "The token has been revoked."],
  other_account: ["unauthenticated", "Someone else is signed in now."],
  account_banned: ["unauthenticated", "This account has been banned."],
  forbidden: ["forbidden", "You do not have the right to do this."],
  not_yours: ["forbidden", "Your right reaches only your own records."],
  role_does_not_fit: ["conflict", "This is for accounts with another role."],
  session_required: ["forbidden", "An API token cannot do this. Sign in as a person."],
  untrusted_origin: ["forbidden", "A cookie is accepted only from a trusted origin."],
  exceeds_own_rights: ["forbidden", "That role holds a right that you lack."],
  outranked: ["forbidden", "That person holds a right that you lack."],
  still_in_use: ["conflict", "Something else uses this, and must be changed first."],
  last_admin: ["conflict", "The deployment must keep one admin."],
  version_conflict: ["conflict", "This has been changed since you opened it. Nothing was saved."],
});

const FIELDS_NAMED_IN_MESSAGE = 5;

export function invalidFields(errors: readonly FieldError[]): Refusal {
  const sentences = bounded(errors.slice(0, FIELDS_NAMED_IN_MESSAGE)).map(
    ({ field, message }) => `${field}: ${message}`,
  );
  if (errors.length > MOST_FAULTS) {
    sentences.push(`Only the first ${MOST_FAULTS} of ${errors.length} faults are listed.`);
  }
  return refusals.invalid_input({ message: sentences.join(" "), errors });
}

export function invalidField(field: string, message: string, code = "invalid"): Refusal {
  return invalidFields([{ field, code, message }]);
}

function fieldErrorsOf(issue: z.core.$ZodIssue): FieldError[] {
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => ({
      field: [...issue.path, key].join("."),
      code: "unknown_field",
      message: "There is no such field.",
    }));
  }
  const field = issue.path.join(".") || "body";
  if (issue.code === "invalid_type" && issue.input === undefined) {
    return [{ field, code: "required", message: "This is required." }];
  }
  const message = issue.message.endsWith(".") ? issue.message : `${issue.message}.`;
  return [{ field, code: issue.code === "custom" ? "invalid" : issue.code, message }];
}

/** Parses a caller's input, or refuses it with every failing field named. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true, error: plainMessage });
  if (parsed.success) return parsed.data;
  throw invalidFields(parsed.error.issues.flatMap(fieldErrorsOf));
}

/** The row, or the refusal for its absence. */
export function found<Row>(row: Row | null | undefined, refuse: Refuse): Row {
  if (row === undefined || row === null) throw refuse();
  return row;
}
