import type { Schemas } from "../../data/api.ts";
import { formatInstant, formatNumber, inWords } from "../../data/format.ts";
import { type Answer, answerText } from "../../ui/questions/model.ts";

export const DECISIONS = ["accepted", "waitlisted", "rejected"] as const;

export type Decision = (typeof DECISIONS)[number];

export const STATUSES = [
  "draft",
  "submitted",
  "accepted",
  "waitlisted",
  "rejected",
  "confirmed",
  "checkedIn",
  "declined",
  "expired",
  "withdrawn",
] as const;

export const DEADLINES = [
  ["applicationsOpenAt", "May apply from"],
  ["applicationsCloseAt", "May apply until"],
  ["rsvpDeadlineAt", "Must answer an offer by"],
] as const;

/** Labels for the fields whose names do not read well. */
const LABELS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    DEADLINES.flatMap(([key, label]) => [
      [key, label],
      [`deadlines.${key}`, label],
      [`personalDeadlines.${key}`, `${label} (personal)`],
    ]),
  ),
  createdAt: "Signed up at",
  rsvpAt: "Answered the offer at",
  holdsSeat: "Holds a seat",
  teamId: "Team",
  "team.isLeader": "Leads their team",
  "files.resume": "Resume",
  "files.waiver": "Waiver",
  "scores.final": "Score",
  "scores.personal": "Own score",
  "scores.team": "Team score",
};

/** A field's name, such as `answers.school` or `submittedAt`, as a readable label. */
export function labelOf(field: string, questions: readonly Schemas.Question[]): string {
  const asked = questions.find(({ key }) => `answers.${key}` === field);
  return asked?.label ?? LABELS[field] ?? inWords(field.replace(/^(answers|extras)\./, ""));
}

/** Any value of a field, as history and statistics give it. */
export function valueInWords(
  value: unknown,
  field: string,
  { timeZone, questions = [] }: { timeZone?: string; questions?: readonly Schemas.Question[] } = {},
): string {
  if (value === null || value === undefined) return "Nothing";
  if (field.startsWith("answers.") || typeof value === "boolean") {
    const asked = questions.find(({ key }) => `answers.${key}` === field);
    const type = field === "answers.country" ? "country" : "text";
    return answerText(asked ?? { type }, value as Answer);
  }
  if (field.startsWith("extras.")) return typeof value === "string" ? value : JSON.stringify(value);
  if (field.endsWith("At")) return formatInstant(String(value), timeZone);
  if (field === "teamId") return "A team";
  if (/^(decision|releasedDecision|rsvp)$/.test(field)) return inWords(String(value));
  return typeof value === "object" && "name" in value ? String(value.name) : String(value);
}

export function nameOf({ answers, email }: Schemas.FoundRegistration): string {
  return [answers.firstName, answers.lastName].filter(Boolean).join(" ") || email;
}

export function scoreInWords(score: number | null): string {
  return score === null ? "–" : formatNumber(score);
}

/** "Late RSVPs" as `late-rsvps`, which is how the API names filters, templates and lists. */
export function shortNameOf(typed: string): string {
  const words = typed
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const name = words?.join("-").slice(0, 40) ?? "";
  if (!/^[a-z]/.test(name))
    throw new Error("Give it a name that starts with a letter from A to Z.");
  return name;
}
