import { TEMPLATES } from "../../core/features/mail/templates.ts";
import { every } from "../../core/kernel/filters/filter.ts";
import { HACKER } from "../../core/model/forms/definition.ts";
import type { Status } from "../../core/model/registrations/status.ts";
import type { Preset } from "../../core/workflows/events/preset.ts";

const MERGE_FIELDS = {
  MERGE_FIRST_NAME: "{{ firstName }}",
  MERGE_LAST_NAME: "{{ lastName }}",
  MERGE_APPLICATION_DEADLINE: "{{ applicationDeadline }}",
  MERGE_CONFIRMATION_DEADLINE: "{{ rsvpDeadline }}",
};

const tags = { FIRST_NAME: "{{ firstName }}", LAST_NAME: "{{ lastName }}", ...MERGE_FIELDS };

/** Each list's name, who is on it, and their statuses. A status shows no unreleased decision. */
const LISTS: [name: string, description: string, statuses: Status[]][] = [
  ["application-incomplete", "Hackers who have begun and not submitted.", ["draft"]],
  ["applied", "Hackers who have submitted and been told no decision.", ["submitted"]],
  ["accepted", "Hackers with an offer to answer.", ["accepted"]],
  ["waitlisted", "Hackers who know that they are on the waitlist.", ["waitlisted"]],
  ["rejected", "Hackers who know that they were not accepted.", ["rejected"]],
  ["confirmed", "Hackers who said yes.", ["confirmed", "checkedIn"]],
  ["declined", "Hackers who said no.", ["declined"]],
  ["checked-in", "Hackers who have come.", ["checkedIn"]],
];

const TAGGED = [
  "application-reminder",
  "submitted",
  "accepted",
  "waitlisted",
  "rejected",
  "confirmed",
  "declined",
] as const;

export const MAIL: Pick<Preset, "savedFilters" | "mailingLists" | "templates"> = {
  savedFilters: LISTS.map(([name, description, statuses]) => ({
    name,
    description,
    filter: every(
      { field: "kind", op: "eq", value: HACKER },
      { field: "status", op: "in", value: statuses },
    ),
  })),
  mailingLists: LISTS.map(([name]) => ({ name, savedFilter: name, fields: MERGE_FIELDS })),
  templates: Object.fromEntries(TAGGED.map((name) => [name, { ...TEMPLATES[name], tags }])),
};
