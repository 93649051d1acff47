// The product at its largest. The guards in test/support/limits fail whatever crosses a limit.
import { describe, expect, it, vi } from "vitest";
import { MAX_BATCHES } from "../../src/core/workflows/transfer/import.ts";
import { fold } from "../../src/platform/text.ts";
import { ht6Event } from "../compat/hackthe6ix/support.ts";
import { eventWithForm, faults, mine, save } from "../support/applying.ts";
import { applicants, crowd, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { takeBreaches } from "../support/limits/breaches.ts";
import { env } from "../support/workerd.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const LONGEST = 20_000;
const essays = (count) =>
  eventWithForm({
    questions: times(count, (index) => ({
      key: `e${index}`,
      type: "longText",
      save: { max: LONGEST },
    })),
  });
/** Answers to the essays from `first` on, of 50,000 bytes each if `mark` has three. */
const written = (mark, first, count) =>
  Object.fromEntries(times(count, (index) => [`e${first + index}`, mark.repeat(16_660)]));
const upload = (event, path, raw, headers) =>
  event.organizer.post(`${event.url}/${path}`, undefined, { raw, headers });
const TOO_BIG = { answers: "too_big" };

/** The character that folding lengthens most. */
const SWELLING = "㌖";

describe("answers", () => {
  it("grow at most sixfold when folded", () => {
    const growthOf = (text) => Buffer.byteLength(fold(text)) / Buffer.byteLength(text);
    const growths = times(0x20000, (code) => growthOf(String.fromCodePoint(code)));
    expect(growths.filter((growth) => growth > growthOf(SWELLING))).toEqual([]);
    expect(growthOf(SWELLING)).toBe(6);
  });

  it.each([SWELLING, "ﷺ"])(
    "fit a row when all are %s and every other column is full",
    async (mark) => {
      const [event, hacker] = [await essays(4), await person()];
      const extras = { a: "x".repeat(31_990) };
      const { id } = await ok(save(hacker, event, written(mark, 0, 4), { extras }));
      const notes = { staffNotes: "李".repeat(10_000), staffExtras: extras };
      await ok(event.organizer.patch(`${event.url}/registrations/${id}`, notes));
      const add = times(50, () => "李".repeat(500));
      await ok(event.organizer.patch(`${event.url}/attendees/${id}/notes`, { add }));
    },
  );

  it("do not pile up through saves at once", async () => {
    const [event, hacker] = [await essays(15), await person()];
    await ok(save(hacker, event, {}));
    const saves = times(15, (index) => save(hacker, event, written("李", index, 1)));
    expect(await tally(saves)).toEqual({ 200: 4, "400 invalid_input": 11 });
  });

  it("do not pile up through bulk edits or imports", async () => {
    const [event, hacker, last] = [await essays(5), await person(), written("李", 4, 1)];
    await ok(save(hacker, event, written("李", 0, 4)));
    const edit = { filter: { and: [] }, set: { answers: last } };
    const file = `email,e4\n${hacker.email},${last.e4}`;
    expect(
      await faults(event.organizer.post(`${event.url}/registrations/bulk-edit`, edit)),
    ).toEqual(TOO_BIG);
    expect(await faults(upload(event, "registrations/import?existing=update", file))).toEqual(
      TOO_BIG,
    );
  });
});

describe("a long history", () => {
  /** Repeats a registration's first version, as that many saves would. */
  const repeatHistory = (id, versions) =>
    env.DB.batch([
      env.DB.prepare(
        `insert into registration_history (registration_id, version, at, action, staff_only, snapshot)
         select registration_id, key + 2, at + key + 1, 'saved', 0, snapshot
         from registration_history, json_each(?2) where registration_id = ?1`,
      ).bind(id, JSON.stringify(times(versions - 1, () => 0))),
      env.DB.prepare("update registrations set version = ?2 where id = ?1").bind(id, versions),
    ]);

  it("comes in pages that end early, and lack nothing", async () => {
    const [event, hacker] = [await essays(4), await person()];
    await repeatHistory((await ok(save(hacker, event, written("李", 0, 4)))).id, 30);
    const read = (query) => ok(hacker.get(`${mine(event)}/history?limit=500${query}`));
    const first = await read("");
    const second = await read(`&cursor=${first.nextCursor}`);
    const versions = [...first.items, ...second.items].map(({ version }) => version);
    expect([versions, second.nextCursor]).toEqual([times(30, (index) => index + 1), null]);
  });

  it("does not break the list that Los Altos's API makes of everyone's versions", async () => {
    const event = await eventWithForm({
      questions: [{ key: "firstName", save: { max: LONGEST } }],
    });
    const firstName = "😀".repeat(LONGEST);
    await repeatHistory((await ok(save(await person(), event, { firstName }))).id, 30);
    const list = await ok(event.organizer.get(`/e/${event.slug}/registration/v1/list`));
    expect(list.map((row) => row.first_name)).toEqual([firstName]);
  });
});

describe("an import", () => {
  const COSTLIEST = "registrations/import?existing=update&notify=true&incomplete=submit";

  it("stays within the queries of a request, however many trips it may make", async () => {
    const event = await newEvent({ admission: "open", seats: 5 });
    await env.DB.prepare(`update events set listeners = '["webhooks"]' where id = ?`)
      .bind(event.id)
      .run();
    const header = "email,age,guardianName,guardianEmail,status,school";
    const row = (name, age, status) => `${name}@example.com,${age},Pat,pat@example.com,${status},U`;
    await ok(upload(event, "registrations/import", `${header}\n${row("there", 20, "")}`));
    const earlier = [row("leaves", 20, ""), row("there", 21, ""), row("goes", 20, "")];
    const { id } = await ok(upload(event, COSTLIEST, [header, ...earlier].join("\n")));
    // A correction that registers, withdraws, restores and removes someone, and asks a guardian.
    const file = [header, row("kid", 15, ""), row("leaves", 20, "cancelled"), row("there", 20, "")];
    const { mock } = vi.spyOn(env.DB, "batch");
    await ok(
      upload(event, `${COSTLIEST}&corrects=${id}`, file.join("\n"), { "idempotency-key": "a" }),
    );
    const sizes = mock.calls.map(([statements]) => statements.length);
    const write = sizes.indexOf(Math.max(...sizes));
    // Only the first batch has the two statements that begin the import.
    const perBatch = sizes[write - 1] + sizes[write] - 2;
    const total = sizes.reduce((sum, size) => sum + size);
    expect(perBatch).toBeGreaterThan(15);
    expect(total + perBatch * (MAX_BATCHES - 1)).toBeLessThan(980);
  });

  it("has a report that is too long to keep, and is safe to send again", async () => {
    const event = await essays(0);
    const file = `email,${"\u001b".repeat(200_000)}\n${"bad\n".repeat(12_000)}`;
    const send = () => upload(event, "registrations/import", file, { "idempotency-key": "a" });
    const { bytes, body } = await send();
    expect(bytes.length).toBeGreaterThan(2_000_000);
    expect((await ok(send())).counts).toEqual(body.counts);
  });

  it("of schools takes the longest names", async () => {
    const names = times(400, (index) => `U${index}${SWELLING.repeat(252)}`);
    const report = await ok(
      upload(await newEvent(), "schools/import", `School\n${names.join("\n")}`),
    );
    expect(report.created).toBe(400);
  });

  it.runIf(env.FULL_SIZE)(
    "takes, corrects and undoes 100,000 rows in 20 MB",
    { timeout: 900_000 },
    async () => {
      const rows = times(
        100_000,
        (index) => `p${index}@example.com,Ada,Example,20,CA,${"Example ".repeat(19)}`,
      );
      const file = `email,firstName,lastName,age,country,school\n${rows.join("\n")}`;
      const event = await newEvent({ admission: "open", seats: 1000 });
      const send = (query) =>
        ok(upload(event, `registrations/import?existing=update${query}`, file));
      const { id, counts } = await send("");
      expect(counts).toMatchObject({ created: 100_000, failed: 0 });
      expect((await send('&columns={"age":null}')).counts).toMatchObject({ updated: 100_000 });
      const undone = await ok(event.organizer.post(`${event.url}/imports/${id}/undo`));
      expect(undone).toMatchObject({ removed: 100_000, seatsFreed: 1000 });
    },
  );

  it.runIf(env.FULL_SIZE)(
    "names the rows that are left when a file swells",
    { timeout: 900_000 },
    async () => {
      const rows = times(
        90,
        (index) => `p${index}@example.com,${Object.values(written(SWELLING, 0, 4))}`,
      );
      const file = `email,e0,e1,e2,e3\n${rows.join("\n")}`;
      const { counts, errors } = await ok(
        upload(await essays(4), "registrations/import?dryRun=true", file),
      );
      expect(counts).toMatchObject({ created: MAX_BATCHES, failed: 90 - MAX_BATCHES });
      expect(errors[0]).toMatchObject({ line: MAX_BATCHES + 2, field: "file", code: "too_big" });
    },
  );
});

describe("what no bound of its own stops is refused by name", () => {
  it("a parameter that is too long", async () => {
    const addresses = (row) =>
      times(500, (index) => `${"a".repeat(200)}${row}-${index}@example.com`);
    const rows = times(20, (row) => `Kite,https://devpost.example/${row},${addresses(row)}`);
    const file = `Project Title,Submission Url\n${rows.join("\n")}`;
    expect(await outcome(upload(await newEvent(), "projects/import", file))).toBe(
      "413 too_much_data",
    );
  });

  it("a row that is too long", async () => {
    const event = await newEvent();
    await env.DB.prepare("update events set summary = hex(zeroblob(995000)) where id = ?")
      .bind(event.id)
      .run();
    const brief = "a".repeat(15_000);
    expect(await outcome(event.organizer.patch(event.url, { brief }))).toBe("413 too_much_data");
    expect(takeBreaches()).toHaveLength(1);
  });

  it("a batch that is too long", async () => {
    const event = await ht6Event();
    await applicants(event, 50, () => ({ form: "hackthe6ix" }));
    const status = { accepted: true, statusReleased: true, confirmed: true };
    const changes = { firstName: "Bo", checkInNotes: ["a"], discord: { suffix: "!" }, status };
    const reply = await event.admin.edit("user", { "status.applied": true }, changes);
    expect([reply.status, reply.headers.get("x-refusal-code")], reply.text).toEqual([
      413,
      "too_much_data",
    ]);
  });
});

it.runIf(env.FULL_SIZE)("changes 100,000 at once", { timeout: 900_000 }, async () => {
  const { url, organizer, ...event } = await newEvent();
  await crowd(event, 100_000);
  const filter = { field: "email", op: "matches", value: "^crowd-1" };
  const everyone = { and: [] };
  const post = (path, body) =>
    organizer.post(`${url}/${path}`, body, { headers: { "idempotency-key": path } });
  const byPattern = { filter, set: { staffNotes: "a" } };
  expect(await outcome(organizer.post(`${url}/registrations/bulk-edit`, byPattern))).toBe(
    "400 pattern_too_costly",
  );
  await ok(
    post("registrations/bulk-edit", { filter: everyone, set: { answers: { major: "Art" } } }),
  );
  await ok(post("decisions/assign?dryRun=true", { includeUngraded: true }));
  await ok(post("registrations/bulk-decide", { filter: everyone, decision: "rejected" }));
  await ok(organizer.get(`${url}/statistics`));
  // A deletion takes at most 50,000.
  const remove = (filter) => organizer.post(`${url}/registrations/bulk-delete`, { filter });
  expect(await outcome(remove(everyone))).toBe("400 invalid_input");
  const halfway = env.DB.prepare(
    "select id from registrations where event_id = ? order by id limit 1 offset 50000",
  );
  const value = await halfway.bind(event.id).first("id");
  await ok(remove({ field: "id", op: "lt", value }));
});
