import { sql } from "drizzle-orm";
import { startSessionUnchecked } from "../../src/core/features/accounts/sessions.ts";
import { linkToken, planLink } from "../../src/core/kernel/links/links.ts";
import { jobs } from "../../src/core/kernel/outbox/tables.ts";
import { DAY } from "../../src/platform/time.ts";
import { agreeing } from "../identities/stand-ins.ts";
import { CALLBACK } from "../identities/support.ts";
import { setClock } from "../support/clock.ts";
import { system } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { jobsSettled, linkTokenFor, mailTo } from "../support/jobs.ts";
import { gitHubUser } from "./flows.ts";
import { PASSWORD, RECEIVER } from "./known.ts";

async function accessThings({ event, people: { admin, hacker, loner, newcomer, unproven } }) {
  const both = async (path, body) => [
    await ok(admin.post(`${event.url}/${path}`, body)),
    await ok(admin.post(`/api/v1/${path}`, body)),
  ];
  const grants = [{ action: "teams:read", reach: "all" }];
  await ok(admin.post("/api/v1/roles", { name: "helper", grants }));
  const flow = { provider: "github", callbackUrl: CALLBACK, currentPassword: PASSWORD };
  const { url } = await ok(hacker.post("/api/v1/me/identities/flows", flow));
  const grant = agreeing(gitHubUser(7, hacker.email))(url);
  await ok(hacker.post("/api/v1/me/identities", { provider: "github", ...grant }));
  await ok(hacker.put("/api/v1/me/following/mate"));
  const ctx = system();
  async function link(purpose, { id, email, eventId }, data = {}) {
    const { ref, step } = planLink(ctx, {
      purpose,
      email,
      accountId: id,
      eventId,
      data,
      lifetimeMs: DAY,
    });
    await ctx.db.batch([step]);
    return linkToken(ctx, ref.id);
  }
  const account = { id: loner.id, sessionEpoch: 0, bannedAt: null };
  const invitations = await both("invitations", { emails: [newcomer.email], roles: ["judge"] });
  return {
    bindings: await both("role-bindings", { role: "mentor", accountId: loner.id }),
    apiTokens: await both("api-tokens", { name: "Bot", roles: ["volunteer"] }),
    invitations: invitations.map(({ items }) => items[0]),
    identity: (await ok(hacker.get("/api/v1/me/identities"))).items[0],
    session: await startSessionUnchecked(ctx, account, { accessMs: DAY }),
    links: {
      verify: await link("verify-email", unproven),
      reset: await link("reset-password", loner),
      signIn: await link("sign-in", loner),
      change: await link(
        "change-email",
        { id: loner.id, email: "moved@example.com" },
        { from: loner.email, epoch: 0 },
      ),
      invitation: await linkTokenFor(newcomer.email, "invitation"),
      guardian: await linkTokenFor("guardian@example.com", "guardian-consent"),
      guardianList: await link("guardian-list", {
        email: "guardian@example.com",
        eventId: event.id,
      }),
    },
  };
}

async function eventThings({ event: { url }, discord, people }) {
  const { admin, hacker, mate, waiting, drafter } = people;
  const post = (path, body) => ok(admin.post(`${url}/${path}`, body));
  const put = (path, body, options) => ok(admin.put(`${url}/${path}`, body, options));
  const first = async (path) => (await ok(admin.get(`${url}/${path}`))).items[0];
  const person = { registrationId: hacker.registrationId };
  const template = { subject: "News", body: "Hello {{ firstName }}." };
  await put("forms/spare", { name: "Spare", questions: [], withoutSignIn: true });
  await put("saved-filters/everyone", { filter: { and: [] } });
  await put("saved-filters/spare", { filter: { text: "ada" } });
  await put("mailing-lists/news", { savedFilter: "everyone" });
  await put("mail/templates/news", template);
  await ok(admin.put("/api/v1/mail/templates/news", template));
  await put("named-files/resumes/map.txt", undefined, { raw: "a map" });
  await put(`reimbursements/${hacker.registrationId}`, { amountCents: 100 });
  await post("schools/merge", { from: "Example U", into: "Example University" });
  await post("subscribers", { email: "fan@example.com" });
  const raw = "Email,Age\nimported@example.com,20";
  await ok(admin.post(`${url}/registrations/import`, undefined, { raw }));
  await post("linked-codes", { person, code: "badge-1" });
  const marks = { motivation: 3, experience: 3 };
  await ok(admin.patch(`${url}/registrations/${waiting.registrationId}/review`, { marks }));
  const checkpoint = await post("checkpoints", {
    key: "lunch",
    name: "Lunch",
    limitPerPerson: null,
  });
  await post("checkpoints/lunch/movements", { person, direction: "enter" });
  const send = await post("mail/sends", { template: "news", savedFilter: "everyone" });
  const mail = (await mailTo(mate.email)).find(({ subject }) => subject === "News");
  const signed = async (way) =>
    (await ok(drafter.post(`${url}/me/registration/files/resume/${way}-url`))).url
      .split("/")
      .at(-1);
  return {
    checkpoint,
    send,
    unsubscribe: /unsubscribe#token=(\S+)/.exec(mail.text)[1],
    download: await signed("download"),
    upload: await signed("upload"),
    guest: await post("registrations", { email: "listed@example.com", submit: false }),
    scan: await first("scans"),
    subscriber: await first("subscribers"),
    imported: await first("imports"),
    item: await post("schedule", { title: "Lunch", startsAt: new Date().toISOString() }),
    announcement: await post("announcements", { text: "Welcome!" }),
    discordId: await discord.link({ url }, hacker),
    entry: (await post("discord/entries/claim", {})).entry,
    webhook: await post("webhooks", { url: RECEIVER, topics: ["registration", "scan"] }),
  };
}

async function teamThings({ event, contest, moments, people }) {
  const { admin, hacker, mate, offered, judge } = people;
  async function team({ url }) {
    const made = await ok(hacker.post(`${url}/me/team`, { name: "Crew", open: true }));
    await ok(mate.post(`${url}/me/team/join`, { code: made.code }));
    return made;
  }
  const teams = { team: await team(event), party: await team(contest) };
  await ok(offered.post(`${contest.url}/me/team`, {}));
  setClock(moments.during);
  const entry = { title: "Kite", description: "It flies.", url: RECEIVER };
  const project = await ok(hacker.patch(`${contest.url}/me/project`, entry));
  await ok(offered.patch(`${contest.url}/me/project`, entry));
  await ok(admin.post(`${contest.url}/projects/assign-tables`));
  const { current } = await ok(judge.post(`${contest.url}/judging/next`));
  setClock(moments.after);
  await ok(admin.put(`${contest.url}/leaderboard`));
  setClock(moments.before);
  return { ...teams, project, projectToJudge: current };
}

async function phaseThings({ event: { url }, people: { admin } }) {
  const score = { name: "score", scope: "participation", schema: { type: "number" } };
  await ok(admin.put("/api/v1/phase-types/interview", { provides: [score] }));
  await ok(admin.put("/api/v1/phase-types/final", { requires: [score] }));
  await ok(admin.put("/api/v1/phase-types/spare", {}));
  const phases = [];
  for (const type of ["interview", "final"]) {
    phases.push(await ok(admin.post(`${url}/phases`, { name: type, type })));
  }
  const [fromPhaseId, toPhaseId] = phases.map(({ id }) => id);
  const edge = { fromPhaseId, toPhaseId, output: "score", input: "score" };
  await ok(admin.put(`${url}/data-graph`, { edges: [edge] }));
  return { phases, edge };
}

async function failedJob({ event }) {
  await jobsSettled();
  const [job] = await system()
    .db.update(jobs)
    .set({ status: "failed" })
    .where(sql`id = (select id from jobs where event_id = ${event.id} and kind = 'mail.send')`)
    .returning();
  return job;
}

export async function makeThings(world) {
  return {
    ...(await accessThings(world)),
    ...(await teamThings(world)),
    ...(await eventThings(world)),
    ...(await phaseThings(world)),
    job: await failedJob(world),
  };
}
