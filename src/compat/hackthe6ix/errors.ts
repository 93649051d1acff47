import type { EventContext } from "../../core/kernel/context.ts";
import { invalidField, Refusal, type RefusalKind } from "../../core/kernel/refusals.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import type { RefusalCode } from "../../core/manifests.ts";
import type { Failure } from "../framework/api.ts";
import type { Fields } from "../framework/fields.ts";

type Wording = readonly [status: number, message: string];

const INVALID_TOKEN: Wording = [401, "Access Denied - Invalid Token"];
const INSUFFICIENT: Wording = [403, "Access Denied - Insufficient permissions"];
const APPLIED: Wording = [403, "You have already applied!"];
const TOO_LATE: Wording = [403, "The submission deadline has passed!"];
const NOT_ELIGIBLE: Wording = [403, "You are not eligible to RSVP!"];
const NO_USER: Wording = [404, "User not found"];

const BY_CODE: Partial<Record<RefusalCode, Wording>> = {
  forbidden: INSUFFICIENT,
  already_submitted: APPLIED,
  registration_locked: APPLIED,
  applications_not_open: TOO_LATE,
  applications_closed: TOO_LATE,
  teams_locked: TOO_LATE,
  file_too_large: [403, "File exceeds 5MB"],
  not_a_pdf: [403, "Invalid file type! Must be PDF"],
  already_in_team: [403, "You are already in a team!"],
  invalid_team_code: [403, "Invalid team code!"],
  team_full: [403, "Unable to join - team is full!"],
  not_in_team: [403, "You are not in a team!"],
  rsvp_closed: [403, "The RSVP deadline has passed!"],
  no_offer: NOT_ELIGIBLE,
  not_registered: NOT_ELIGIBLE,
  already_declined: NOT_ELIGIBLE,
  rsvp_after_check_in: NOT_ELIGIBLE,
  registration_not_found: NO_USER,
  not_admissible: NO_USER,
};

const STATUS_BY_KIND: Record<RefusalKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 403,
  too_large: 413,
  unsupported: 400,
  throttled: 429,
  unavailable: 503,
};

/** A refusal that one route words in its own way. */
export class Worded extends Refusal {
  readonly wording: Wording;
  /** Goes to any caller, as `error`. */
  readonly detail: unknown;

  constructor(cause: Refusal, wording: Wording, detail?: unknown) {
    super(cause.code, [cause.kind, cause.message], cause);
    this.wording = wording;
    this.detail = detail;
  }
}

/** Does the work, and throws what `reword` makes of a refusal, if it makes anything of it. */
export async function rewording<Result>(
  work: () => Result | Promise<Result>,
  reword: (refusal: Refusal) => Refusal | false,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw (error instanceof Refusal && !(error instanceof Worded) && reword(error)) || error;
  }
}

export function denied(act: "Write" | "Create" | "Delete", cause: Refusal): Worded {
  return new Worded(cause, [403, `${act} Denied`]);
}

export function writeDenied(field: string, why: string): Worded {
  return denied("Write", invalidField(field, why));
}

function wordingOf(refusal: Refusal): Wording {
  if (refusal instanceof Worded) return refusal.wording;
  if (refusal.kind === "unauthenticated") return INVALID_TOKEN;
  return BY_CODE[refusal.code] ?? [STATUS_BY_KIND[refusal.kind], refusal.message];
}

export function failure({ refusal, exchange, ctx }: Failure<EventContext, Fields>): Response {
  if (!refusal) {
    const { requestId } = exchange.env;
    return Response.json({ status: 500, message: "An error occurred", requestId }, { status: 500 });
  }
  const [status, message] = wordingOf(refusal);
  const isStaff = ctx !== undefined && can(ctx, all("registrations:read"));
  const detail = refusal instanceof Worded ? refusal.detail : undefined;
  const error = detail ?? (isStaff ? refusal.message : undefined);
  // `Write Denied` alone would leave an applicant guessing at the field.
  const fields = refusal.errors.length > 0 ? refusal.errors : undefined;
  return Response.json({ status, message, error, fields }, { status });
}
