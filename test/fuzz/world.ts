// One of everything that a route can name, and people in each state that a route can ask for.
import { hashPassword } from "../../src/core/features/accounts/passwords.ts";
import { MINUTE } from "../../src/platform/time.ts";
import { APPLICATION as HACKERAPI_APPLICATION, PROFILE } from "../compat/hackerapi/support.ts";
import { PDF } from "../compat/hackthe6ix/support.ts";
import { googleCalendar, slack } from "../day-of/stand-ins.ts";
import { useDiscord } from "../discord/stand-in.ts";
import { useGitHub, useGoogle, useMyMlh } from "../identities/stand-ins.ts";
import { submit } from "../support/applying.ts";
import { fromNow, setClock } from "../support/clock.ts";
import { ACCEPTED, applicant, CONFIRMED, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { useSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";
import { googleRoutes } from "../travel/support.ts";
import { openFlows } from "./flows.ts";
import { knownValues, PASSWORD, RECEIVER, SETUP_TOKEN } from "./known.ts";
import { makeThings } from "./things.ts";

async function useServices() {
  useSettings({ SETUP_TOKEN });
  useGitHub();
  useMyMlh();
  googleRoutes();
  googleCalendar({});
  slack({ channels: { C0NEWS: [] }, users: { U0ONE: "active", U0TWO: "active" } });
  standIn(new URL(RECEIVER).host, { fetch: () => new Response(null, { status: 204 }) });
  // The isolate remembers Google's keys by their address, and outlives a test file.
  useSettings({
    GOOGLE_KEYS_URL: `https://www.googleapis.com/oauth2/v3/certs?${crypto.randomUUID()}`,
  });
  return { discord: useDiscord({ bot: false }), google: await useGoogle() };
}

async function makeEvents() {
  const admin = await theAdmin();
  const dates = { startsAt: fromNow(2 * MINUTE), endsAt: fromNow(4 * MINUTE) };
  const presets = (await ok(admin.get("/api/v1/presets"))).items.map(({ name }) => name);
  const settings = {
    judgingOpen: true,
    prizeTracks: ["Best hack"],
    publicCountKeys: ["school"],
    slackChannelId: "C0NEWS",
    travelDestination: "1 Example Street",
  };
  const event = await newEvent({ ...dates, presets, settings, current: true, seats: 100 });
  // Each change syncs every list, so the presets' many lists would only slow the run.
  for (const { name } of (await ok(admin.get(`${event.url}/mailing-lists`))).items) {
    await ok(admin.delete(`${event.url}/mailing-lists/${name}`));
  }
  return {
    event,
    contest: await newEvent({ ...dates, presets: ["open", "mlh"], settings, admission: "open" }),
  };
}

async function makePeople({ event, contest }) {
  const passwordHash = hashPassword(PASSWORD);
  const profile = { firstName: PROFILE.firstName, lastName: PROFILE.lastName, age: PROFILE.age };
  const account = (username, more) => person({ username, passwordHash, profile, ...more });
  const travel = { travelOrigin: "40 km away", travelMode: "car", shareWithSponsors: true };
  const registered = async (username, facts) => {
    const who = await account(username);
    const entry = await applicant(contest, { who, ...CONFIRMED });
    return { ...(await applicant(event, { who, ...facts })), entryId: entry.registrationId };
  };
  const [here, minor] = [{ ...CONFIRMED, checkedInAt: Date.now() }, await account("minor")];
  const guardian = { age: 16, guardianName: "Pat", guardianEmail: "guardian@example.com" };
  const people = {
    stranger,
    admin: await account("the-admin", { role: "admin" }),
    judge: await account("judge", { role: "judge", event: contest }),
    sponsor: await account("sponsor", { role: "sponsor", event }),
    newcomer: await account("newcomer"),
    unproven: await account("unproven", { emailVerifiedAt: null }),
    hacker: await registered("hacker", { ...here, answers: { ...travel, slackId: "U0ONE" } }),
    mate: await registered("mate", { ...CONFIRMED, answers: { slackId: "U0TWO" } }),
    loner: await registered("loner", CONFIRMED),
    offered: await registered("offered", ACCEPTED),
    waiting: await registered("waiting"),
    drafter: await registered("drafter", { submittedAt: null, answers: { firstName: "Dee" } }),
    deleted: await applicant(event, { deletedAt: Date.now() }),
    minor: { ...minor, registrationId: (await ok(submit(minor, event, guardian))).id },
    mcHacker: await account("mc-hacker"),
  };
  const body = { accountId: people.mcHacker.id, application: HACKERAPI_APPLICATION };
  const { data } = await ok(people.mcHacker.post("/api/hacker", body));
  people.mcHacker.registrationId = data.id;
  for (const { registrationId } of [people.hacker, people.drafter]) {
    const resume = `${event.url}/registrations/${registrationId}/files/resume`;
    await ok(people.admin.put(resume, undefined, { raw: PDF }));
  }
  return people;
}

export async function buildWorld() {
  const start = Date.now();
  setClock(start);
  const moments = { before: start, during: start + 2.5 * MINUTE, after: start + 5 * MINUTE };
  const [services, events] = [await useServices(), await makeEvents()];
  const cast = { ...services, ...events, moments, people: await makePeople(events) };
  const world = { ...cast, things: await makeThings(cast), flows: await openFlows(cast) };
  await jobsSettled();
  return {
    ...world,
    ...knownValues(world),
    document: await ok(stranger.get("/openapi.json")),
  };
}
