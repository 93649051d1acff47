import { afterEach, describe, expect, it, vi } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { holding, logIn, sessionByLink } from "../accounts/helpers.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import { client, ok, outcome, stranger } from "../support/http.ts";
import { mailTo } from "../support/jobs.ts";
import { restoreSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";
import { env } from "../support/workerd.ts";
import { exported } from "../transfer/helpers.ts";
import { verified } from "../webhooks/support.ts";
import { everyRow, MIGRATIONS, namesAndHashes, upgrade } from "./database.ts";
import { fillEveryTable } from "./fill.ts";

const RELEASED = import.meta.glob("../../released/databases/*.json", {
  import: "default",
  eager: true,
});

/** For a migration that moves or rewrites data on purpose: the same change, made to a fixture's tables. */
const RESHAPED = {};

const EVENT = "/api/v1/events/kept";

/** Uses an upgraded database as the people in it would. Its keys come from the tests' secret. */
async function expectItToServe({ madeAt, held }) {
  setClock(madeAt);
  await ok(stranger.get("/health/ready"));
  const logIn = async (email) => {
    const tokens = await ok(
      stranger.post("/api/v1/auth/login", { email, password: held.password }),
    );
    return client(tokens.accessToken);
  };
  const [admin, ada] = [await logIn("admin@example.com"), await logIn("ada@example.com")];
  expect((await ok(ada.get(`${EVENT}/me`))).registration.status).toBe("checkedIn");
  const team = await ok(ada.get(`${EVENT}/me/team`));
  expect([team.name, team.members.length]).toEqual(["Crew", 2]);
  expect((await ok(client(held.apiToken).get(`${EVENT}/teams`))).items).toHaveLength(1);
  expect(await outcome(client(held.revokedToken).get("/api/v1/me"))).toBe("401 token_revoked");
  await ok(ada.post("/api/v1/invitations/accept", { token: held.invitation }));
  const entered = await ok(admin.post(`${EVENT}/check-ins`, { person: { scanned: held.ticket } }));
  expect(entered.attendee.answers.firstName).toBe("李明");

  // The webhook's secret is stored encrypted.
  const calls = standIn(held.webhook.host, { fetch: () => new Response(null, { status: 204 }) });
  await ok(admin.post(`${EVENT}/webhooks/${held.webhook.id}/test`));
  expect(verified(held.webhook.secret, calls[0])).toHaveProperty("type");

  const news = async () =>
    (await mailTo("ada@example.com")).filter(({ subject }) => subject === "News of Kept Hacks");
  expect(await news()).toHaveLength(0);
  advanceClock(2 * DAY);
  expect(await news()).toHaveLength(1);
}

it("fills every table through the routes, and that database can be kept and used", async ({
  task,
}) => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
  const held = await fillEveryTable();
  restoreSettings();
  const tables = await everyRow();
  const empty = Object.keys(tables).filter((name) => tables[name].length === 0);
  expect(empty, "tables that fill.ts leaves empty").toEqual([]);

  const madeAt = new Date().toISOString();
  const fixture = { madeAt, migrations: namesAndHashes(MIGRATIONS), held, tables };
  expect(await upgrade(fixture, MIGRATIONS)).toEqual([]);
  await expectItToServe(fixture);
  // `npm run release` saves it.
  task.meta.fixture = fixture;
});

for (const [path, fixture] of Object.entries(RELEASED)) {
  it(`migrates ${path.replace("../../", "")} forward, with every row and in working order`, async () => {
    expect(await upgrade(fixture, MIGRATIONS, RESHAPED)).toEqual([]);
    await expectItToServe(fixture);
  });
}

it("keeps the compatible admin routes open to a role of 0.1.0 that could erase", async () => {
  const fixture = structuredClone(RELEASED["../../released/databases/0.1.0.json"]);
  const erase = { action: "registrations:erase", reach: "all" };
  fixture.tables.custom_roles[0].grants = JSON.stringify([erase]);
  const grants = JSON.stringify([erase, { action: "compat:admin", reach: "all" }]);
  const meant = {
    ...RESHAPED,
    "0002_compat_admin.sql": ({ custom_roles }) => Object.assign(custom_roles[0], { grants }),
  };
  expect(await upgrade(fixture, MIGRATIONS, meant)).toEqual([]);
});

it("keeps what 0.1.0 removed from a form apart from new questions, and in the export", async () => {
  const fixture = structuredClone(RELEASED["../../released/databases/0.1.0.json"]);
  const [answered] = fixture.tables.registrations.filter(({ form }) => form === "mlh");
  answered.answers = JSON.stringify({ ...JSON.parse(answered.answers), iAgreeToThe: true });
  // Or the Worker would serve the forms that it cached in the tests above.
  fixture.tables.events[0].forms_stamp = "another";
  expect(await upgrade(fixture, MIGRATIONS, RESHAPED)).toEqual([]);

  setClock(fixture.madeAt);
  const login = { email: "admin@example.com", password: fixture.held.password };
  const admin = client((await ok(stranger.post("/api/v1/auth/login", login))).accessToken);
  const { removed } = await ok(admin.get(`${EVENT}/forms/mlh`));
  expect(removed.questions).toMatchObject([{ key: "iAgreeToThe", type: "boolean" }]);
  const records = await exported({ url: EVENT, organizer: admin });
  expect(records.filter(({ iAgreeToThe }) => iAgreeToThe).map(({ id }) => id)).toEqual([
    answered.id,
  ]);
});

it("tells what 0.1.0 filed from what people made, and replaces a ticket only at a change of hands", async () => {
  const fixture = structuredClone(RELEASED["../../released/databases/0.1.0.json"]);
  const { accounts, registrations, registration_history: history } = fixture.tables;
  const accountAt = (email) => accounts.find((account) => account.email === email);
  const [ada, admin] = [accountAt("ada@example.com"), accountAt("admin@example.com")];
  const ticketed = registrations.find(({ id }) => fixture.held.ticket.includes(`${id}.`));
  const squatted = accounts.find(({ id }) => id === ticketed.account_id);
  const first = history.find((row) => row.registration_id === ticketed.id && row.version === 1);
  first.actor_id = admin.id;
  for (const account of [ada, squatted])
    Object.assign(account, { email_verified_at: null, password_hash: admin.password_hash });
  expect(await upgrade(fixture, MIGRATIONS, RESHAPED)).toEqual([]);

  setClock(fixture.madeAt);
  const as = async ({ email }) => holding(await ok(logIn(email, fixture.held.password)));
  const staff = await as(admin);
  const person = { scanned: fixture.held.ticket };
  const scan = () => outcome(staff.post(`${EVENT}/attendees/lookup`, { person }));
  expect((await ok((await as(ada)).get(`${EVENT}/me`))).registration.status).toBe("checkedIn");
  expect(await ok((await as(squatted)).get(`${EVENT}/me`))).toMatchObject({
    registration: null,
    withheld: [ticketed.kind],
  });
  expect(await scan()).toBe("200");
  // The kept database has its mail paused.
  await env.DB.prepare("delete from job_pauses").run();
  const owner = await sessionByLink(squatted.email);
  expect((await ok(owner.get(`${EVENT}/me`))).registration.id).toBe(ticketed.id);
  expect(await scan()).toBe("400 invalid_ticket");
});

describe("the upgrade test", () => {
  const migration = (name, ...queries) => ({ name, queries, sha256: queries.join() });
  const first = migration(
    "0000_first.sql",
    "create table crews (id text primary key, name text)",
    "create table sailors (id text primary key, crew_id text references crews on delete cascade)",
    "create trigger crew_named after update on crews begin select 1; end",
  );
  const fixture = {
    migrations: namesAndHashes([first]),
    tables: { crews: [{ id: "a", name: "A" }], sailors: [{ id: "s", crew_id: "a" }] },
  };
  const after = (...queries) => [first, migration("0001_later.sql", ...queries)];

  afterEach(() => upgrade({ migrations: [], tables: {} }, MIGRATIONS));

  it("catches drizzle's rebuild of a table, which empties a child and drops a trigger", async () => {
    const rebuild = after(
      "PRAGMA foreign_keys=OFF",
      "CREATE TABLE __new_crews (id text primary key, name text not null)",
      "INSERT INTO __new_crews (id, name) SELECT id, name FROM crews",
      "DROP TABLE crews",
      "ALTER TABLE __new_crews RENAME TO crews",
      "PRAGMA foreign_keys=ON",
    );
    expect(await upgrade(fixture, rebuild)).toEqual([
      expect.stringContaining("sailors lost or changed 1 of 1 rows"),
      "crew_named was dropped",
    ]);
  });

  it("catches a lost column, a changed value and an edit, and passes what is meant", async () => {
    const lostCrew = [expect.stringContaining("crews lost or changed")];
    const rewrite = after("update crews set name = 'B'");
    expect(await upgrade(fixture, after("alter table crews drop column name"))).toEqual(lostCrew);
    expect(await upgrade(fixture, rewrite)).toEqual(lostCrew);
    expect(await upgrade(fixture, [{ ...first, sha256: "another" }])).toEqual([
      "0000_first.sql was released, and has been edited, moved or deleted since",
    ]);

    const meant = { "0001_later.sql": ({ crews }) => Object.assign(crews[0], { name: "B" }) };
    expect(await upgrade(fixture, rewrite, meant)).toEqual([]);
    expect(await upgrade(fixture, after("alter table crews add motto text"))).toEqual([]);
  });
});
