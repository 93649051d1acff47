import { beforeAll, expect, it } from "vitest";
import { LIMITS } from "../../src/core/kernel/throttle/limits.ts";
import { throttleStep } from "../../src/core/kernel/throttle/throttle.ts";
import { DAY, SECOND } from "../../src/platform/time.ts";
import { PRESETS } from "../../src/presets/index.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import { applicant, CONFIRMED, crowd, newEvent, system } from "../support/fixtures.ts";
import { ok, outcome, send } from "../support/http.ts";
import { EVERY_ROUTE } from "../support/routes.ts";
import { env } from "../support/workerd.ts";

const PEOPLE = 1000;
const daysAgo = (days) => new Date(Date.now() - days * DAY).toISOString();

let event: Awaited<ReturnType<typeof newEvent>>;
let hacker: Awaited<ReturnType<typeof applicant>>;

/** An open contest that has ended, where everyone leads a full team with a project. */
beforeAll(async () => {
  event = await newEvent({
    admission: "open",
    presets: PRESETS.map(({ name }) => name),
    startsAt: daysAgo(2),
    endsAt: daysAgo(1),
    maxTeamSize: 1,
    settings: { publicCountKeys: ["school"], prizeTracks: ["Rare"] },
  });
  await crowd(event, PEOPLE);
  const statements = [
    `insert into teams (id, event_id, code, leader_id, is_open, created_at)
      select id, event_id, id, id, 1, 0 from registrations`,
    `update registrations set team_id = id, decision = 'accepted',
      released_decision = 'accepted', rsvp = 'yes'`,
    `insert into projects (id, event_id, team_id, title) select id, event_id, id, id from teams`,
    `insert into schools (list, folded, name, words, canonical_name, canonical_folded)
      select '', id, id, id, id, id from teams`,
  ];
  await env.DB.batch(statements.map((text) => env.DB.prepare(text)));
  await ok(event.organizer.put(`${event.url}/leaderboard`));
  hacker = await applicant(event, CONFIRMED);
});

const QUERIES = {
  "/api/v1/events/{event}/public-counts": "?by=school&checkedIn=true",
  "/api/v1/events/{event}/projects": "?track=Rare",
};

const SEARCHES = {
  "/api/v1/events/{event}/registrations/search": {},
  "/api/get/:objectType": { filter: { firstName: "Nobody" } },
  "/read": { query: { first_name: "Nobody" } },
};

it.each(["stranger", "applicant"])("lets no %s have the whole event read twice", async (who) => {
  setClock(new Date().toISOString());
  const token = who === "applicant" ? hacker.token : undefined;
  const reads = EVERY_ROUTE.filter(
    ({ method, path }) => (method === "GET" && !/logout/.test(path)) || path in SEARCHES,
  );
  const costly = [];
  const answered = [];
  for (const route of reads) {
    const query = route.event ? `?match=${event.slug}` : (QUERIES[route.path] ?? "");
    const path = (route.prefix + route.path)
      .replace("{event}", event.slug)
      .replace(":objectType", "user")
      .replaceAll(/\{\w+\}|:\w+/g, hacker.id);
    const body = route.method === "GET" ? undefined : { ...SEARCHES[route.path] };
    if (route.api === "lcs" && body) body.token = token;
    const call = () => send(route.method, path + query, { token, body });
    const first = await call();
    if (first.status === 200) answered.push(route.path);
    if (first.usage.read >= PEOPLE / 2 && (await call()).usage.read >= PEOPLE / 2) {
      costly.push(`${route.api} ${route.path}: ${first.usage.read} rows`);
    }
  }
  expect(costly).toEqual([]);
  const meant = [...Object.keys(QUERIES), "/v1/matches/participants", "/v1/matches/leaderboard"];
  if (token) meant.push("/api/action/applicationEnums");
  expect(answered).toEqual(expect.arrayContaining(meant));
});

it("keeps a costly list for ten seconds, and then counts it against a budget", async () => {
  const path = `${event.url}/projects?track=Rare&limit=7`;
  const titles = async (who) => (await ok(who.get(path))).items.map(({ title }) => title);
  setClock(new Date().toISOString());
  expect(await titles(hacker)).toEqual([]);
  await env.DB.prepare(`update projects set tracks = '["Rare"]', title = 'Late'
    where id = (select max(id) from projects)`).run();
  expect([await titles(hacker), await titles(event.organizer)]).toEqual([[], ["Late"]]);
  advanceClock(10 * SECOND);
  expect(await titles(hacker)).toEqual(["Late"]);

  const runtime = system();
  await runtime.db.batch([throttleStep(runtime, LIMITS.costlyReadsByAccount, hacker.id)]);
  await env.DB.prepare("update throttles set count = ?")
    .bind(LIMITS.costlyReadsByAccount.most)
    .run();
  expect(await outcome(hacker.get(`${path}0`))).toBe("429 throttled");
  expect(await titles(hacker)).toEqual(["Late"]);
});
