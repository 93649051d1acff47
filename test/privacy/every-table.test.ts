import { expect, it } from "vitest";
import { applicant, crowd, newEvent, person } from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { filledPerson, PERSONAL_TABLES } from "./filled-person.ts";
import { storesHolding, tablesHolding } from "./support.ts";

/** Personal tables whose rows outlast an erasure, and why they may. */
const KEPT = {
  accounts: "The placeholder account's made-up address holds the registration's id.",
  registrations: "It is blanked and given to a placeholder account, so that counts add up.",
  registration_history: "It is blanked with its registration.",
  reviews: "A mark is a number.",
  kept_scores: "A score is a number.",
  scans: "Scans stay for the counts.",
  reimbursements: "The amount stays for the accounts.",
  travel_distances: "It names nobody, and others who start from the same place share it.",
  jobs: "The erasure's own jobs hold ids, to tell mailing lists and Discord whom to remove.",
};

it("reads few rows to erase someone, however much mail the deployment has sent", async () => {
  const event = await newEvent();
  await crowd(event, 1000);
  await env.DB.prepare(
    `insert into jobs (id, kind, event_id, account_id, payload, status, due_at, created_at, finished_at)
     select id, 'mail.send', event_id, account_id, json_object('to', id), 'done', 0, 0, 1
     from registrations where event_id = ?`,
  )
    .bind(event.id)
    .run();
  for (const who of [await person(), await applicant(event)]) {
    const { status, usage } = await who.post("/api/v1/me/erase", { confirmEmail: who.email });
    expect(status).toBe(204);
    expect(usage.read).toBeLessThan(1000);
  }
});

it("erases a person who has a row in every personal table and an earlier address, from D1, KV and R2", async () => {
  const { who, name, password, trip, event, past } = await filledPerson();
  const personalTablesHolding = async (...texts) =>
    (await tablesHolding(...texts)).filter((table) => PERSONAL_TABLES.includes(table));
  const traces = [who.email, name, who.id, who.registrationId, trip];
  expect(await personalTablesHolding(...traces), "tables that filled-person.ts fills").toEqual(
    PERSONAL_TABLES.toSorted(),
  );
  const theirJobs = async () =>
    (await env.DB.prepare("select id from jobs where account_id = ?").bind(who.id).raw()).flat();
  const jobsBefore = await theirJobs();
  expect(jobsBefore).not.toEqual([]);
  expect(await storesHolding(name)).toEqual(["KV", "R2"]);
  const publicTitles = async () =>
    (await ok(stranger.get(`${past.url}/projects`))).items.map(({ title }) => title);
  expect(await publicTitles()).toEqual([name, name]);

  await ok(who.post("/api/v1/me/erase", { confirmEmail: who.email, password }));
  await jobsSettled();

  expect(await tablesHolding(who.email, name)).toEqual([]);
  expect(await storesHolding(who.email, name, who.id)).toEqual([]);
  expect(await publicTitles()).toEqual(["Erased project"]);
  const shared = await ok(event.organizer.get(`${event.url}/projects`));
  expect(shared.items).toMatchObject([{ title: "Kite" }]);
  expect(await personalTablesHolding(who.id)).toEqual(["jobs"]);
  expect((await theirJobs()).filter((id) => jobsBefore.includes(id))).toEqual([]);
  expect(await personalTablesHolding(...traces)).toEqual(Object.keys(KEPT).sort());
  const reimbursement = env.DB.prepare("select amount_cents, meters from reimbursements");
  expect(await reimbursement.first()).toEqual({ amount_cents: 600, meters: null });
});
