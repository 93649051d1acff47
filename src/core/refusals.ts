import type * as z from "zod";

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

/** Every way in which Hackdesk says no. Programs branch on these codes, so they never change. */
export const REFUSALS = {
  // Requests
  invalid_input: ["invalid", "Some fields are not valid."],
  malformed_json: ["invalid", "The body is not valid JSON."],
  json_too_deep: ["invalid", "JSON may be nested at most 32 levels deep."],
  too_much_data: ["too_large", "This is more than the database takes at once. Do it in parts."],
  body_too_large: ["too_large", "The body is too large."],
  unsupported_media_type: ["unsupported", "The body is of a type that this route does not take."],
  route_not_found: ["not_found", "Nothing is served at this path."],
  idempotency_key_reused: ["conflict", "This Idempotency-Key was used for another request."],
  request_in_progress: ["conflict", "A request with this Idempotency-Key is still running."],
  already_done: [
    "conflict",
    "The request with this Idempotency-Key took effect, but its reply was lost.",
  ],
  throttled: ["throttled", "Too many attempts. Try again later."],
  not_configured: ["unavailable", "This deployment lacks a setting."],
  service_unavailable: ["unavailable", "A service that this request needs did not answer."],
  storage_unavailable: ["unavailable", "Storage did not answer. Try again shortly."],

  // Access
  unauthenticated: ["unauthenticated", "Sign in first."],
  invalid_token: ["unauthenticated", "The token is not valid."],
  token_expired: ["unauthenticated", "The token has expired."],
  token_revoked: ["unauthenticated", "The token has been revoked."],
  account_banned: ["unauthenticated", "This account has been banned."],
  forbidden: ["forbidden", "You do not have the right to do this."],
  not_yours: ["forbidden", "Your right reaches only your own records."],
  role_does_not_fit: ["conflict", "This is for accounts with another role."],
  session_required: ["forbidden", "An API token cannot do this. Sign in as a person."],
  untrusted_origin: ["forbidden", "A cookie is accepted only from a trusted origin."],
  exceeds_own_rights: ["forbidden", "That role holds a right that you lack."],
  outranked: ["forbidden", "That person holds a right that you lack."],
  last_admin: ["conflict", "The deployment must keep one admin."],
  role_not_found: ["not_found", "There is no such role."],
  role_name_taken: ["conflict", "Another role has this name."],
  role_built_in: ["conflict", "A built-in role cannot be changed."],
  role_in_use: ["conflict", "Someone, or an API token, still holds this role."],
  role_binding_not_found: ["not_found", "Nobody holds that role here."],
  invitation_not_found: ["not_found", "There is no such invitation."],
  invitation_for_another: ["forbidden", "This invitation was sent to another address."],
  inviter_lacks_right: ["forbidden", "Whoever sent this invitation can no longer give its roles."],
  api_token_not_found: ["not_found", "There is no such API token."],
  setup_done: ["conflict", "This deployment has been set up."],
  wrong_setup_token: ["forbidden", "That is not the deployment's SETUP_TOKEN."],

  // Accounts
  account_not_found: ["not_found", "There is no such account."],
  invalid_credentials: ["unauthenticated", "No account has this name and password."],
  wrong_password: ["forbidden", "That is not the account's password."],
  email_taken: ["conflict", "This address already has an account."],
  username_taken: ["conflict", "Someone else has this username."],
  already_verified: ["conflict", "This address has already been confirmed."],
  account_has_owner: ["conflict", "Someone signs in to this account, or it holds a staff role."],

  // Sign-in providers
  provider_not_found: ["not_found", "There is no such sign-in provider."],
  invalid_state: ["invalid", "This attempt has expired, was used, or was begun by someone else."],
  provider_refused: ["unauthenticated", "The provider did not confirm who you are."],
  provider_gave_no_email: ["forbidden", "The provider gave no email address."],
  email_not_vouched: [
    "conflict",
    "This address has an account, and the provider does not vouch for it. Sign in another way, then link the provider.",
  ],
  not_staff_domain: ["forbidden", "This Google account is not in the staff's domain."],
  identity_not_found: ["not_found", "You have no such identity."],
  identity_taken: ["conflict", "This identity is linked to another account."],
  last_sign_in: ["conflict", "Confirm your address or set a password first."],

  // Emailed links
  invalid_link: ["invalid", "This link has expired or has already been used."],

  // Events
  event_not_found: ["not_found", "There is no such event."],
  slug_taken: ["conflict", "Another event has this slug."],
  event_already_deleted: ["conflict", "The event has already been deleted."],
  event_not_deleted: ["conflict", "The event has not been deleted."],
  seats_in_use: ["conflict", "More seats than that are already taken."],

  // Forms
  form_not_found: ["not_found", "This event has no such form."],
  form_in_use: ["conflict", "Registrations use this form."],
  form_has_answers: ["conflict", "The change does not fit answers that are already stored."],
  form_changed: ["conflict", "The event's forms have just changed. Try again."],

  // Registrations
  registration_not_found: ["not_found", "There is no such registration."],
  not_registered: ["conflict", "You have no registration at this event."],
  applications_not_open: ["forbidden", "Applications have not opened yet."],
  applications_closed: ["forbidden", "The application deadline has passed."],
  already_registered: ["conflict", "This address already has a registration of this kind."],
  already_submitted: ["conflict", "The application has already been submitted."],
  registration_locked: ["conflict", "This cannot be changed after submission."],
  registration_changed: ["conflict", "The registration is being changed elsewhere. Try again."],
  email_not_verified: ["forbidden", "Confirm your email address before you submit."],
  too_late_to_withdraw: ["conflict", "Someone who has checked in cannot withdraw."],
  consent_not_needed: ["conflict", "No guardian's consent is awaited for this registration."],

  // Files
  file_not_found: ["not_found", "There is no such file."],
  file_too_large: ["too_large", "A resume or waiver may be at most 5,000,000 bytes."],
  not_a_pdf: ["unsupported", "The file is not a PDF."],

  // Teams
  team_not_found: ["not_found", "There is no such team."],
  invalid_team_code: ["not_found", "No team has this code."],
  team_full: ["conflict", "The team is full."],
  already_in_team: ["conflict", "A person can be in only one team."],
  not_in_team: ["conflict", "You are not in a team."],
  not_team_leader: ["forbidden", "Only the team's leader can do this."],
  leader_must_stay: ["conflict", "The leader has to pass on the lead first."],
  member_not_found: ["not_found", "The team has no such member."],
  cannot_join_teams: ["conflict", "Only a hacker who has not withdrawn can be in a team."],
  teams_locked: ["forbidden", "Teams can no longer be changed."],
  team_changed: ["conflict", "The team changed meanwhile. Try again."],

  // Review
  not_an_application: [
    "conflict",
    "This is not an application that has been submitted and stands.",
  ],
  conflict_of_interest: ["forbidden", "You cannot review your own or a teammate's application."],
  already_decided: ["conflict", "This application has already been decided."],

  // Admissions
  no_seat: ["conflict", "No seat is free."],
  no_offer: ["conflict", "There is no offer to answer."],
  rsvp_closed: ["forbidden", "The RSVP deadline has passed."],
  already_declined: ["conflict", "This offer has been declined."],
  rsvp_after_check_in: ["conflict", "An RSVP cannot change after check-in."],
  guarantee_needs_yes: ["conflict", "A seat can be guaranteed only to someone who said yes."],
  facts_changed: ["conflict", "The registration has changed since you read it."],

  // The door
  invalid_ticket: ["invalid", "This is not a ticket for this event."],
  not_admissible: ["conflict", "This person has no place at the event."],
  already_checked_in: ["conflict", "This person has already checked in."],
  not_checked_in: ["conflict", "This person has not checked in."],
  scan_limit_reached: ["conflict", "This person has been scanned here as often as is allowed."],
  nonce_reused: ["conflict", "This nonce was used for another person or checkpoint."],
  scan_not_found: ["not_found", "There is no such scan."],
  checkpoint_not_found: ["not_found", "There is no such checkpoint."],
  checkpoint_key_taken: ["conflict", "Another checkpoint has this key."],
  checkpoint_has_scans: ["conflict", "Deleting this checkpoint would delete its scans."],
  code_already_linked: ["conflict", "This code is linked to someone else."],
  code_not_linked: ["not_found", "This person has no such code."],

  // Queries
  unknown_field: ["invalid", "There is no such field that you can search."],
  filter_too_large: ["invalid", "A filter may have at most 200 terms."],
  pattern_too_costly: ["invalid", "Too much text to match. Narrow the filter with other terms."],
  pipeline_too_costly: ["invalid", "This query needs too much work. Narrow it first."],
  saved_filter_not_found: ["not_found", "This event has no such saved filter."],
  saved_filter_in_use: ["conflict", "A mailing list uses this saved filter."],
  too_many_saved_filters: ["conflict", "An event may have at most 200 saved filters."],

  // Removal and the interest list
  registration_not_deleted: ["conflict", "This registration has not been deleted."],
  registered_since: ["conflict", "This person has a newer registration of the same kind."],
  subscriber_not_found: ["not_found", "There is no such subscriber."],

  // Import and export
  unreadable_file: ["invalid", "The file cannot be read."],
  unsupported_table: ["unsupported", "Send a CSV, TSV or xlsx file. Save an .xls or .ods as one."],
  table_too_large: ["too_large", "The file holds too much."],
  school_already_merged: ["conflict", "The deployment's list has already merged this name."],
  too_many_resumes: ["too_large", "A resume book holds at most 9,000. Narrow it with a filter."],
  named_file_not_found: ["not_found", "There is no file of this name in this bucket."],

  // Mail and jobs
  template_not_found: ["not_found", "There is no such mail template."],
  template_carries_link: ["forbidden", "A template with a one-time link cannot be sent by hand."],
  audience_unreleased: [
    "invalid",
    "Choosing people by decision or holdsSeat would tell them, or outsiders, of unreleased decisions. Use releasedDecision or status.",
  ],
  send_not_found: ["not_found", "There is no such send."],
  mailing_list_not_found: ["not_found", "There is no such mailing list."],
  mailing_list_taken: ["conflict", "Another mailing list already fills that list."],
  too_many_mailing_lists: ["conflict", "The event has as many mailing lists as it may."],
  job_not_found: ["not_found", "There is no such job."],
  job_not_retryable: ["conflict", "This job is running or done."],

  // Discord
  discord_not_linked: ["not_found", "No such Discord link exists at this event."],
  discord_already_linked: ["conflict", "This person is linked to another Discord account."],
  discord_account_taken: ["conflict", "This Discord account is linked to someone else."],
  discord_not_verifiable: ["not_found", "Nobody who can be verified by email has this address."],
  discord_not_authorized: [
    "conflict",
    "This person has not given access to their Discord account.",
  ],
  discord_entry_not_found: ["not_found", "There is no such entry, or a newer one has replaced it."],

  // Outside services
  schedule_item_not_found: ["not_found", "Hackdesk keeps no such item in this schedule."],
  too_many_schedule_items: ["conflict", "A schedule may have at most 1,000 items."],
  announcement_not_found: ["not_found", "Hackdesk keeps no such announcement."],
  slack_id_missing: ["conflict", "Both people must have given their Slack id."],
  slack_id_refused: ["conflict", "Slack cannot reach one of the two people."],
  no_travel_destination: ["conflict", "Set the event's travelDestination first."],
  travel_budget_spent: ["conflict", "The amounts that people hold leave too little of the budget."],
  distances_pending: ["conflict", "Some distances are not known yet. Send this again."],
  amounts_changed: ["conflict", "Some amounts became held meanwhile. Send this again."],
  reimbursement_not_found: ["not_found", "This person has no amount."],
  webhook_not_found: ["not_found", "There is no such webhook."],
  too_many_webhooks: ["conflict", "An event may have at most 10 webhooks."],

  // Projects and judging
  event_not_started: ["forbidden", "The event has not started."],
  event_ended: ["forbidden", "The event has ended."],
  event_not_ended: ["forbidden", "Projects are public once the event has ended."],
  project_not_found: ["not_found", "There is no such project."],
  not_taking_part: ["conflict", "Your team is not in the contest. Check its size."],
  table_number_taken: ["conflict", "Another project has this table."],
  judging_closed: ["forbidden", "Judging is not open."],
  not_your_assignment: ["conflict", "This is not the project that you were given."],
  leaderboard_not_published: ["not_found", "The leaderboard has not been published."],
  profile_not_found: ["not_found", "Nobody has this username."],
  cannot_follow_self: ["conflict", "You cannot follow yourself."],

  // Phases
  phase_type_not_found: ["not_found", "There is no such phase type."],
  phase_type_built_in: ["conflict", "A built-in phase type cannot be changed."],
  phase_type_in_use: ["conflict", "A phase uses this type."],
  phase_not_found: ["not_found", "There is no such phase."],
  phases_changed: ["conflict", "The phases changed meanwhile. Try again."],
  participation_not_found: ["not_found", "This person is not in the phase."],
  not_in_phase: ["forbidden", "You have no part in this phase."],
  outside_token_scope: ["forbidden", "This token can only read the phase that it was made for."],
} as const satisfies Record<string, readonly [RefusalKind, string]>;

export type RefusalCode = keyof typeof REFUSALS;

export interface FieldError {
  /** A dotted path into the request, such as `answers.school`. */
  field: string;
  code: string;
  message: string;
}

interface Particulars {
  message?: string;
  errors?: readonly FieldError[];
  retryAfterMs?: number;
}

export class Refusal extends Error {
  readonly code: RefusalCode;
  readonly kind: RefusalKind;
  readonly errors: readonly FieldError[];
  readonly retryAfterMs: number | undefined;

  constructor(code: RefusalCode, particulars: Particulars = {}) {
    const [kind, message] = REFUSALS[code];
    // Every guard makes its refusal in advance, and nobody reads a refusal's stack.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(particulars.message ?? message);
    Error.stackTraceLimit = stackTraceLimit;
    this.name = "Refusal";
    this.code = code;
    this.kind = kind;
    this.errors = particulars.errors ?? [];
    this.retryAfterMs = particulars.retryAfterMs;
  }
}

const FIELDS_NAMED_IN_MESSAGE = 5;

export function invalidFields(errors: readonly FieldError[]): Refusal {
  const message = errors
    .slice(0, FIELDS_NAMED_IN_MESSAGE)
    .map(({ field, message }) => `${field}: ${message}`)
    .join(" ");
  return new Refusal("invalid_input", { message, errors });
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
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw invalidFields(parsed.error.issues.flatMap(fieldErrorsOf));
}

/** The row, or the refusal for its absence. */
export function found<Row>(row: Row | null | undefined, code: RefusalCode): Row {
  if (row === undefined || row === null) throw new Refusal(code);
  return row;
}
