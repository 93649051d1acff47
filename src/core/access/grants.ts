import * as z from "zod";
import { EXTENSIBLE } from "../../platform/extensible.ts";

/** Everything that a role can allow. */
export const ACTIONS = {
  "accounts:read": "See accounts.",
  "accounts:manage": "Ban, restore, re-address and erase accounts.",
  "roles:read": "See roles and who holds them.",
  "roles:define": "Create, change and delete custom roles.",
  "roles:grant": "Give and take away roles, and invite people to them.",
  "tokens:manage": "Create and revoke API tokens.",
  "events:create": "Create events.",
  "events:read": "See hidden events, settings, and a brief before the start.",
  "events:manage": "Change an event and its forms.",
  "schools:manage": "Upload the school list and merge its names.",
  "registrations:read": "Read registrations, their files and their history.",
  "registrations:read-shared": "Read what consenting applicants share with sponsors.",
  "registrations:write": "Create and change registrations.",
  "registrations:delete": "Delete and restore registrations.",
  "registrations:erase": "Set an event to erase its personal data, or to do so sooner.",
  "registrations:import": "Import registrations from a file.",
  "registrations:export": "Export registrations.",
  "teams:read": "See teams.",
  "teams:write": "Create, join, leave and change teams.",
  "reviews:read": "See marks, scores and ranks.",
  "reviews:write": "Review applications.",
  "decisions:read": "See decisions before they are released.",
  "decisions:write": "Accept, waitlist and reject.",
  "decisions:release": "Release decisions to applicants.",
  "rsvp:write": "Answer an offer.",
  "tickets:read": "Get tickets.",
  "door:scan": "Check people in, scan checkpoints and link printed codes.",
  "door:manage": "Set up checkpoints, write check-in notes, and admit guests and walk-ins.",
  "statistics:read": "See statistics.",
  "audit:read": "Read the audit trail.",
  "files:manage": "Store, read and delete named files.",
  "mail:send": "Send mail, edit templates and sync mailing lists.",
  "jobs:manage": "See and retry failed jobs.",
  "integrations:manage": "Set up webhooks and run the Discord verification.",
  "schedule:manage": "Edit the schedule and post announcements.",
  "travel:manage": "Work out travel reimbursements.",
  "projects:read": "See projects before the event ends.",
  "projects:write": "Edit and import projects.",
  "judging:judge": "Compare projects.",
  "judging:manage": "Run judging and publish the leaderboard.",
  "phases:read": "Read phases and their participants' data.",
  "phases:manage": "Set up phases and write their data.",
} as const;

export type Action = keyof typeof ACTIONS;

export const ACTION_NAMES = Object.keys(ACTIONS) as [Action, ...Action[]];

export const grantSchema = z
  .strictObject({ action: z.enum(ACTION_NAMES).meta(EXTENSIBLE), reach: z.enum(["self", "all"]) })
  .meta({ id: "Grant" });

export type Grant = z.output<typeof grantSchema>;

/** The action on the caller's own records. */
export const self = (action: Action): Grant => ({ action, reach: "self" });

/** The action on anyone's records, the caller's own included. */
export const all = (action: Action): Grant => ({ action, reach: "all" });

export function covers(held: readonly Grant[], needed: Grant): boolean {
  return held.some(
    ({ action, reach }) => action === needed.action && (reach === "all" || needed.reach === "self"),
  );
}
