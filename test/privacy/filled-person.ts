// One person with a row in every table that holds personal data. A new such table needs a row here.

import { getTableName } from "drizzle-orm";
import { hashPassword } from "../../src/core/features/accounts/passwords.ts";
import { PERSONAL_DATA } from "../../src/core/workflows/privacy/erasure.ts";
import { newId } from "../../src/platform/ids.ts";
import { DAY } from "../../src/platform/time.ts";
import { useDiscord } from "../discord/stand-in.ts";
import { term } from "../search/support.ts";
import { statusOf, submit } from "../support/applying.ts";
import { fromNow } from "../support/clock.ts";
import { applicant, CONFIRMED, newEvent, person, uniqueEmail } from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { jobsSettled, linkTokenFor } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { teamOf } from "./support.ts";

/** The names of the tables that erasure says it deals with. */
export const PERSONAL_TABLES = [
  ...new Set(
    PERSONAL_DATA.flatMap((data) => [
      ...Object.values(data.export).flatMap(({ tables }) => tables),
      ...(data.withheld ?? []).map(({ table }) => table),
    ]).map(getTableName),
  ),
];

const freshId = () => newId(Date.now());

/** For rows that a route would make only after a long set-up. Objects are stored as JSON. */
async function insertRows(rowsByTable) {
  const stored = (value) => (typeof value === "object" ? JSON.stringify(value) : value);
  await env.DB.batch(
    Object.entries(rowsByTable).map(([table, row]) => {
      const columns = Object.keys(row);
      return env.DB.prepare(
        `insert into ${table} (${columns}) values (${columns.map(() => "?")})`,
      ).bind(...Object.values(row).map(stored));
    }),
  );
}

/** Leaves traces under their first address, and moves them to another. */
async function changeAddress({ url, organizer }, who, password) {
  await ok(stranger.post(`${url}/subscribers`, { email: who.email }));
  await ok(organizer.put(`${url}/saved-filters/once`, { filter: term("email", "eq", who.email) }));
  await ok(organizer.post(`${url}/invitations`, { emails: [who.email], roles: ["judge"] }));
  const email = uniqueEmail("filled");
  await ok(who.post("/api/v1/auth/change-email", { email, currentPassword: password }));
  const token = await linkTokenFor(email, "change-email");
  await ok(who.post("/api/v1/auth/change-email/confirm", { token }));
  return { ...who, email };
}

async function fillAccount({ event, who, name, password }) {
  const [now, identityId] = [Date.now(), freshId()];
  const theirs = { account_id: who.id };
  const expiring = { ...theirs, expires_at: now + DAY };
  await ok(stranger.post("/api/v1/auth/login", { email: who.email, password }));
  await ok(stranger.post("/api/v1/auth/sign-in-link", { email: who.email }));
  await insertRows({
    api_tokens: { ...theirs, id: freshId(), hash: freshId(), name, roles: [], created_at: now },
    revoked_sessions: { ...expiring, id: freshId() },
    identities: {
      ...{ ...theirs, id: identityId, email: who.email, created_at: now, used_at: now },
      ...{ provider: "github", issuer: "https://github.com", subject: name },
    },
    provider_sessions: { ...expiring, id: freshId(), identity_id: identityId },
    sign_in_flows: { ...expiring, state_hash: freshId(), provider: "github", callback_url: "/" },
    idempotency_keys: {
      ...{ ...theirs, key: "k", fingerprint: "f", request_id: "r" },
      ...{ active_at: now, created_at: now },
    },
    webhooks: {
      ...{ id: freshId(), event_id: event.id, keeper_id: who.id, created_at: now },
      ...{ url: "https://bot.example.com", topics: ["scan"], enabled: 0, secret: "unused" },
    },
  });
}

async function fillMail({ event: { url, organizer }, who, name }) {
  const send = { template: "submitted", recipients: [{ email: who.email }], tags: { note: name } };
  await ok(organizer.post(`${url}/mail/sends`, send));
  const filter = term("email", "eq", who.email);
  await ok(stranger.post(`${url}/subscribers`, { email: who.email }));
  await ok(organizer.put(`${url}/saved-filters/them`, { filter }));
  await ok(organizer.put(`${url}/mailing-lists/news`, { savedFilter: "them" }));
  // At another event, or they would be left off the list.
  const { id } = await newEvent();
  await insertRows({ mail_opt_outs: { email: who.email, scope: id, created_at: Date.now() } });
}

async function fillApplication({ event, who, other, name, trip }) {
  const { url, organizer } = event;
  const [now, importId] = [Date.now(), freshId()];
  const ofOther = { registration_id: other.registrationId, reviewer_id: who.id };
  const phase = await ok(organizer.post(`${url}/phases`, { name: "Apply", type: "application" }));
  await insertRows({
    reviews: {
      ...{ event_id: event.id, registration_id: who.registrationId, reviewer_id: organizer.id },
      ...{ category: "motivation", mark: 3, out_of: 5, marked_at: now },
    },
    kept_scores: { registration_id: who.registrationId, score: 60, corrected_score: 60 },
    review_holds: { ...ofOther, event_id: event.id, held_until: now + DAY },
    review_skips: ofOther,
    participations: {
      ...{ phase_id: phase.id, registration_id: who.registrationId },
      readable_data: { room: "A" },
    },
    reimbursements: {
      ...{ event_id: event.id, registration_id: who.registrationId },
      ...{ amount_cents: 600, meters: 40_000 },
    },
    imports: {
      ...{ id: importId, event_id: event.id, form: "mlh", file: "f", reading: "r" },
      ...{ created_at: now, ran_at: now, remembered: { columns: [] } },
    },
    imported_rows: {
      ...{ import_id: importId, registration_id: who.registrationId, may_attend: 0, version: 1 },
      replaced: { answers: { major: name }, consentSources: {} },
    },
    travel_distances: { event_id: event.id, trip, meters: 40_000, measured_at: now },
  });
}

/** At an event that is over, they alone made a project that is on the leaderboard. */
async function fillPastEvent({ who, name }) {
  const event = await newEvent({
    ...{ admission: "open", startsAt: fromNow(-DAY), endsAt: fromNow(DAY) },
    settings: { publicCountKeys: ["school"] },
  });
  const { url, organizer } = event;
  await ok(
    who.put(`${url}/me/registration/files/resume`, undefined, { raw: `%PDF-1.4 ${name}\n%%EOF` }),
  );
  await ok(submit(who, event, { school: `${name} College` }));
  const { id } = await ok(
    organizer.post(`${url}/teams`, {
      leaderId: (await statusOf(who, event)).registration.id,
      name,
    }),
  );
  const project = { title: name, description: name, url: `https://example.com/${name}` };
  await ok(organizer.patch(`${url}/projects/${id}`, project));
  await ok(organizer.patch(url, { endsAt: fromNow(-1000) }));
  await ok(organizer.put(`${url}/leaderboard`));
  await ok(organizer.get(`${url}/statistics`));
  await insertRows({
    projects: {
      ...{ event_id: event.id, id: freshId(), title: name },
      ...{ import_key: `https://example.com/${name}`, maker_ids: [who.id] },
    },
  });
  return event;
}

async function fillAttendance({ event, who, name }) {
  const { url, organizer } = event;
  const person = { registrationId: who.registrationId };
  await ok(organizer.post(`${url}/check-ins`, { person }));
  await ok(organizer.post(`${url}/linked-codes`, { person, code: `band-${name}` }));
  await useDiscord({ bot: false }).link(event, who);
  await ok(organizer.patch(`${url}/discord/members/${who.id}`, { suffix: "(they/them)" }));
}

async function fillContest({ event, who, other, name }) {
  const atEvent = { event_id: event.id };
  await teamOf(event, who, other);
  await ok(other.put(`/api/v1/me/following/${name}`));
  await ok(who.put(`/api/v1/me/following/${other.username}`));
  await insertRows({
    projects: {
      ...atEvent,
      id: freshId(),
      title: "Kite",
      import_key: freshId(),
      maker_ids: [who.id, other.id],
    },
    judges: { ...atEvent, account_id: who.id },
    awards: { ...atEvent, account_id: who.id, place: 1, points: 100 },
  });
}

/**
 * `name` is their username, and is in their first address and their free text. `trip` stands for the hash under which the
 * distance of their journey is remembered. `other` is a teammate, whom they follow and who follows
 * them.
 */
export async function filledPerson() {
  const event = await newEvent();
  const [name, password, trip] = [`quixotry-${freshId()}`, "a long made-up password", freshId()];
  const account = await person({
    ...{ email: `${name}@example.com`, username: name, profile: { lastName: name } },
    ...{ role: "mentor", event, passwordHash: hashPassword(password) },
  });
  const applied = await applicant(event, {
    ...{ who: account, ...CONFIRMED, answers: { firstName: name } },
    ...{ extras: { nickname: name }, staffNotes: `Met ${name}` },
  });
  const who = await changeAddress(event, applied, password);
  const friend = `friend-${freshId()}`;
  const other = await applicant(event, { who: await person({ username: friend }) });
  const filled = { event, who, other: { ...other, username: friend }, name, password, trip };
  for (const fill of [fillAccount, fillMail, fillApplication, fillAttendance, fillContest]) {
    await fill(filled);
  }
  const past = await fillPastEvent(filled);
  await jobsSettled();
  return { ...filled, past };
}
