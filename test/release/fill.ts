// Puts rows into every table through the routes alone. A new table needs a line here.
import { common } from "../../src/core/model/forms/common-questions.ts";
import { DAY, HOUR } from "../../src/platform/time.ts";
import { useDiscord } from "../discord/stand-in.ts";
import { agreeing, useGitHub } from "../identities/stand-ins.ts";
import { CALLBACK, PROVIDERS, signInAt } from "../identities/support.ts";
import { resendError, useResend } from "../mail/providers.ts";
import { submit } from "../support/applying.ts";
import { fromNow } from "../support/clock.ts";
import { client, ok, stranger } from "../support/http.ts";
import { jobsSettled, linkTokenFor, mailTo, runCron } from "../support/jobs.ts";
import { useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { googleRoutes } from "../travel/support.ts";
import { hookAt } from "../webhooks/support.ts";

const EVENT = "/api/v1/events/kept";
const PASSWORD = "a made-up password";
const PDF = { raw: "%PDF-1.4\n%%EOF\n", headers: { "content-type": "application/pdf" } };

const signedIn = (tokens) => ({ ...tokens.account, ...tokens, ...client(tokens.accessToken) });

async function setUp() {
  const token = "a set-up token for the fixture";
  useSettings({ SETUP_TOKEN: token });
  const first = { token, email: "admin@example.com", password: PASSWORD };
  const admin = signedIn(await ok(stranger.post("/api/v1/setup", first)));
  const settings = {
    judgingOpen: true,
    travelDestination: "1 Example Street",
    discordGuildId: "1",
    discordRoles: [{ role: "hacker", id: "11" }],
  };
  const fields = { slug: "keep", name: "Kept Hacks", seats: 10, current: true, settings };
  await ok(admin.post("/api/v1/events", fields));
  await ok(admin.patch("/api/v1/events/keep", { slug: "kept" }));
  const form = await ok(admin.get(`${EVENT}/forms/mlh`));
  const travel = ["travelOrigin", "travelMode"].map((key) => common(key));
  await ok(admin.put(`${EVENT}/forms/mlh`, { ...form, questions: [...form.questions, ...travel] }));
  await ok(admin.post(`${EVENT}/schools/import`, undefined, { raw: "School\nExample University" }));
  const raw = "Email,Age\nimported@example.com,20";
  await ok(admin.post(`${EVENT}/registrations/import`, undefined, { raw }));
  return { url: EVENT, organizer: admin };
}

async function applicant(event, username, answers) {
  const account = { email: `${username}@example.com`, username, password: PASSWORD };
  const who = signedIn(await ok(stranger.post("/api/v1/auth/signup", account)));
  const { id } = await ok(submit(who, event, answers));
  return { ...who, registrationId: id, url: `${EVENT}/registrations/${id}` };
}

async function access({ organizer: admin }, ada) {
  const grants = [{ action: "teams:read", reach: "all" }];
  await ok(admin.post("/api/v1/roles", { name: "team-reader", grants }));
  const made = await ok(admin.post(`${EVENT}/api-tokens`, { name: "Bot", roles: ["team-reader"] }));
  await ok(admin.post(`${EVENT}/invitations`, { emails: [ada.email], roles: ["mentor"] }));

  useGitHub();
  const emails = [{ email: "octo@example.com", primary: true, verified: true }];
  const visit = () => ok(signInAt("github", agreeing({ id: 1, emails })));
  await ok(stranger.post("/api/v1/auth/refresh", { refreshToken: (await visit()).refreshToken }));
  const signedOut = signedIn(await visit());
  await ok(signedOut.post("/api/v1/auth/logout"));
  await ok(stranger.post(`${PROVIDERS}/github/flows`, { callbackUrl: CALLBACK }));
  return {
    apiToken: made.token,
    revokedToken: signedOut.token,
    invitation: await linkTokenFor(ada.email, "invitation"),
  };
}

async function admit({ organizer: admin }, ada, bo, cy) {
  await ok(admin.patch(`${ada.url}/review`, { marks: { motivation: 3, experience: 2 } }));
  const form = await ok(admin.get(`${EVENT}/forms/mlh`));
  const rubric = [...form.rubric, { key: "teamwork", label: "Teamwork", max: 5 }];
  await ok(admin.put(`${EVENT}/forms/mlh`, { ...form, rubric }));
  await ok(admin.post(`${cy.url}/review/skip`));
  await ok(admin.post(`${EVENT}/reviews/next`, {}));
  for (const who of [ada, bo]) {
    await ok(admin.put(`${who.url}/decision`, { decision: "accepted", release: true }));
    await ok(who.post(`${EVENT}/me/rsvp`, { attending: true }));
  }
  await ok(admin.put(`${cy.url}/decision`, { decision: "rejected" }));
  googleRoutes();
  await ok(admin.post(`${EVENT}/reimbursements/allocate`, {}));

  await ok(admin.put("/api/v1/phase-types/interview", {}));
  const phase = await ok(admin.post(`${EVENT}/phases`, { name: "Talk", type: "interview" }));
  const items = [{ registrationId: ada.registrationId, passStatus: "passed" }];
  await ok(admin.patch(`/api/v1/phases/${phase.id}/participations`, { items }));
}

async function runTheDay(event, ada, bo) {
  const admin = event.organizer;
  const person = { registrationId: ada.registrationId };
  await ok(admin.post(`${EVENT}/schedule`, { title: "Opening", startsAt: fromNow(DAY) }));
  await ok(
    admin.post(`${EVENT}/announcements`, { text: "Doors open at 9.\n'Bring' a \"cup\" 🎉" }),
  );
  await ok(admin.put(`${EVENT}/named-files/maps/floor.pdf`, undefined, PDF));
  await ok(admin.post(`${EVENT}/checkpoints`, { key: "lunch", name: "Lunch" }));
  await ok(admin.post(`${EVENT}/check-ins`, { person }));
  await ok(admin.post(`${EVENT}/linked-codes`, { person, code: "band-1" }));
  await ok(admin.post(`${EVENT}/checkpoints/lunch/scans`, { person }));
  await ok(bo.put(`/api/v1/me/following/${ada.username}`));

  await useDiscord({ bot: false }).link(event, ada);
  await ok(admin.patch(`${EVENT}/discord/members/${ada.id}`, { suffix: "(she)" }));
}

async function judge({ organizer: admin }, ada) {
  await ok(admin.patch(EVENT, { startsAt: fromNow(-HOUR), endsAt: fromNow(DAY) }));
  const project = await ok(ada.patch(`${EVENT}/me/project`, { title: "Boat" }));
  const raw = "Project Title,Submission Url\nKite,https://example.devpost.com/submissions/1-kite";
  await ok(admin.post(`${EVENT}/projects/import`, undefined, { raw }));
  let round = await ok(admin.post(`${EVENT}/judging/next`));
  for (const better of [undefined, "current"]) {
    const judgement = { projectId: round.current.id, better };
    round = await ok(admin.post(`${EVENT}/judging/judgements`, judgement));
  }
  await ok(admin.patch(`${EVENT}/standings`, { places: [{ projectId: project.id, place: 1 }] }));
  await ok(admin.put(`${EVENT}/leaderboard`));
}

/** The last mail meets a spent quota, and so is still waiting in the fixture. */
async function mail({ organizer: admin }, ada, bo) {
  await ok(stranger.post(`${EVENT}/subscribers`, { email: "curious@example.com" }));
  const filter = { field: "status", op: "eq", value: "checkedIn" };
  await ok(admin.put(`${EVENT}/saved-filters/coming`, { filter }));
  await ok(admin.put(`${EVENT}/mailing-lists/coming`, { savedFilter: "coming" }));
  const news = { subject: "News of {{ eventName }}", body: "Hello." };
  await ok(admin.put(`${EVENT}/mail/templates/news`, news));
  const sendTo = async ({ email }) => {
    const headers = { "idempotency-key": email };
    const send = { template: "news", filter: { field: "email", op: "eq", value: email } };
    await ok(admin.post(`${EVENT}/mail/sends`, send, { headers }));
    await jobsSettled();
  };
  await sendTo(bo);
  const [, token] = /unsubscribe#token=(\S+)/.exec((await mailTo(bo.email))[0].text);
  await ok(stranger.post("/api/v1/unsubscribe", { token }));
  useResend().trouble = () => resendError(429, "daily_quota_exceeded");
  await sendTo(ada);
}

/** Gives what the people in the database hold in their hands, all of it made up. */
export async function fillEveryTable() {
  const event = await setUp();
  const hook = await hookAt(event, ["rsvp"]);
  const ada = await applicant(event, "ada", { travelOrigin: "120 km", travelMode: "bus" });
  const bo = await applicant(event, "bo", { firstName: "李明" });
  const cy = await applicant(event, "cy", { firstName: "Cy" });
  const { code } = await ok(ada.post(`${EVENT}/me/team`, { name: "Crew" }));
  await ok(bo.post(`${EVENT}/me/team/join`, { code }));

  await ok(
    cy.post("/api/v1/auth/change-email", { email: "cy2@example.com", currentPassword: PASSWORD }),
  );
  const token = await linkTokenFor("cy2@example.com", "change-email");
  await ok(cy.post("/api/v1/auth/change-email/confirm", { token }));

  const tokens = await access(event, ada);
  await admit(event, ada, bo, cy);
  await runTheDay(event, ada, bo);
  await judge(event, ada);
  await runCron();
  await mail(event, ada, bo);
  // Only a migration writes this table.
  await env.DB.prepare("insert into refolding (part) values ('registrations')").run();
  return {
    ...tokens,
    password: PASSWORD,
    ticket: (await ok(bo.get(`${EVENT}/me/ticket`))).text,
    webhook: { id: hook.id, host: hook.host, secret: hook.secret },
  };
}
