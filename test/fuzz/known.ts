import { PDF } from "../compat/hackthe6ix/support.ts";
import { COMPLETE_ANSWERS } from "../support/fixtures.ts";
import { xlsxOf } from "../tabular/xlsx-files.ts";

export const PASSWORD = "a made-up password";

export const SETUP_TOKEN = "a made-up setup token";
export const NEW = "someone-new@example.com";

/** The only address that a generated request names, apart from the trusted site. */
export const RECEIVER = "https://receiver.example.com/in";

const ROWS = [
  ["email", "First name", "Age", "Date of birth", "School", "Project Title", "Submission Url"],
  ["row@example.com", "Ro", "20", "2006-01-31", "Example College", "Kite", RECEIVER],
];

const FILTERS = [
  { field: "answers.age", op: "gte", value: 18 },
  { and: [{ field: "status", op: "in", value: ["submitted", "confirmed"] }, { text: "ada" }] },
  { not: { or: [{ field: "answers.school", op: "matches", value: "^ex", flags: "i" }] } },
  { field: "extras.a.b", op: "contains", value: "x" },
  { field: "submittedAt", op: "lt", value: "2100-01-01T00:00:00Z" },
];

/**
 * Real values by the name of a field, or by the path segment before a parameter (`teams/`). The
 * first of each is the likeliest to succeed. `at.contest` has those that differ at the open event.
 */
export function knownValues({ event, contest, people, things }) {
  const { hacker, mate, loner, offered, waiting, minor, drafter, newcomer, sponsor } = people;
  const registered = [hacker, mate, loner, offered, waiting, minor, drafter];
  const registrationId = registered.map((who) => who.registrationId);
  const accountId = [...registered, newcomer, sponsor].map(({ id }) => id);
  const ids = (...made) => made.flat().map(({ id }) => id);
  const template = ["news", "accepted"];
  const known = {
    ...{ registrationId, accountId, template, "templates/": template },
    "events/": [event.slug],
    "e/": [event.slug],
    registration: registrationId,
    "accounts/": accountId,
    account: accountId,
    "providers/": ["github", "mlh", "google"],
    "auth/": ["github"],
    "sessions/": [things.session.sessionId],
    "identities/": ids(things.identity),
    "roles/": ["helper", "admin"],
    "role-bindings/": ids(things.bindings),
    "invitations/": ids(things.invitations),
    "api-tokens/": ids(things.apiTokens),
    "forms/": ["spare", "mlh"],
    "files/": ["resume", "waiver"],
    "signed-files/": [things.download],
    "teams/": ids(things.team),
    "scans/": ids(things.scan),
    "linked-codes/": ["badge-1"],
    "checkpoints/": ["lunch", things.checkpoint.id],
    "saved-filters/": ["spare", "everyone"],
    "subscribers/": ids(things.subscriber),
    "named-files/": ["resumes"],
    "{bucket}/": ["map.txt"],
    "imports/": ids(things.imported),
    "sends/": ids(things.send),
    "mailing-lists/": ["news"],
    "announcements/": ids(things.announcement),
    "schedule/": ids(things.item),
    "webhooks/": ids(things.webhook),
    "entries/": ids(things.entry),
    "users/": [things.discordId],
    "jobs/": ids(things.job),
    "projects/": ids(things.project),
    "following/": ["mate", "loner"],
    "profiles/": ["hacker", "mate"],
    "phase-types/": ["spare", "interview"],
    "phases/": ids(things.phases),
    "application/pdf": [Buffer.from(PDF)],
    "application/octet-stream": [Buffer.from("a plan")],
    "application/json": [Buffer.from("{}")],
    "text/csv": [Buffer.from(ROWS.join("\n")), Buffer.from(xlsxOf(ROWS))],
    email: [NEW, hacker.email, mate.email],
    to: [hacker.email],
    password: [PASSWORD],
    currentPassword: [PASSWORD],
    refreshToken: [things.session.refreshToken],
    url: [RECEIVER],
    baseUrl: [RECEIVER],
    videoUrl: [RECEIVER],
    link: ["https://site.test/link"],
    callbackUrl: ["https://site.test/callback"],
    redirectTo: ["https://site.test/next"],
    provider: ["github"],
    role: ["volunteer", "helper", "sponsor"],
    timeZone: ["America/Toronto", "Pacific/Kiritimati"],
    preset: ["mlh", "lcs"],
    form: ["mlh", "lcs"],
    kind: ["hacker", "guest"],
    answers: [COMPLETE_ANSWERS, { school: "Example U", dietaryRestrictions: ["Vegan"] }],
    extras: [{ a: { b: ["x", 1] } }],
    filter: [...FILTERS, ...FILTERS.map((filter) => JSON.stringify(filter))],
    savedFilter: ["everyone"],
    sort: ["-submittedAt", "answers.school"],
    by: ["answers.school", "status"],
    person: [
      { registrationId: hacker.registrationId },
      { email: mate.email },
      { scanned: "badge-1" },
    ],
    checkpoint: ["lunch"],
    leaderId: [loner.registrationId, mate.registrationId],
    marks: [{ motivation: 4 }],
    category: ["motivation"],
    list: ["news"],
    projectId: ids(things.project),
    track: ["Best hack"],
    phaseId: ids(things.phases),
    edge: [things.edge],
    schema: [{ type: "object", properties: { a: { enum: [1, "b"] } }, required: ["a"] }],
    encoding: ["utf-8", "windows-1252"],
    sheet: ["Responses"],
    columns: ['{"Age": "age"}'],
    q: ["example", "ada"],
  };
  const entries = registered.flatMap(({ entryId }) => entryId ?? []);
  const atContest = { "events/": [contest.slug], registration: entries, registrationId: entries };
  return { known, at: { contest: { ...atContest, "teams/": ids(things.party) } } };
}
