import { describe, expect, it } from "vitest";
import {
  applicant,
  COMPLETE_ANSWERS,
  crowd,
  newEvent,
  person,
  uniqueEmail,
} from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { xlsxOf } from "../tabular/xlsx-files.ts";
import { answersAt, exported, historyAt, importFile, sendImport } from "./helpers.ts";

const accountAt = (email) =>
  env.DB.prepare("select * from accounts where email = ?").bind(email).first();

describe("importing registrations", () => {
  it("updates by index, however many others have registered", async () => {
    const event = await newEvent();
    const file = (age) => `Email,Age\nindexed-1@example.com,${age}\nindexed-2@example.com,${age}`;
    await importFile(event, file(20));
    await crowd(event, 1000);
    const { body, usage } = await sendImport(event, file(21), { existing: "update" });
    expect(body.counts.updated).toBe(2);
    expect(usage.read).toBeLessThan(1000);
  });

  it("lands the good rows and reports each bad one, as its dry run foretold", async () => {
    const event = await newEvent();
    const file = `Email,Age,Shirt size,Motivation
GOOD@example.com,20,m,"two
lines"
not an address,20
old@example.com,200,Huge

,21
good@example.com,22`;
    const foretold = await importFile(event, file, { dryRun: true });
    expect(await accountAt("good@example.com")).toBeNull();
    const report = await importFile(event, file);
    expect(report).toEqual({ ...foretold, dryRun: false, id: report.id, preview: undefined });
    expect(report.counts).toEqual({ rows: 5, created: 1, updated: 0, unchanged: 0, failed: 4 });
    expect(report.errors.map(({ line, column, code }) => `${line} ${column} ${code}`)).toEqual([
      "2 Email duplicate",
      "4 Email invalid_format",
      "5 Age too_big",
      "5 Shirt size invalid_value",
      "7 Email required",
    ]);
    expect(await answersAt(event)).toEqual({ "good@example.com": { age: 22 } });
    expect(await accountAt("good@example.com")).toMatchObject({
      password_hash: null,
      email_verified_at: null,
    });
  });

  it("changes nothing the second time, even when both run at once", async () => {
    const event = await newEvent();
    const file = `email,age\n${uniqueEmail()},20\n${uniqueEmail()},21`;
    const reports = await Promise.all([importFile(event, file), importFile(event, file)]);
    expect(reports.map(({ counts }) => counts.created).sort()).toEqual([0, 2]);
    expect((await importFile(event, file, { existing: "update" })).counts.unchanged).toBe(2);
    expect(await historyAt(event)).toEqual(["imported", "imported"]);
  });

  it("matches an address in mixed case, and overwrites nothing of its account", async () => {
    const event = await newEvent();
    const ada = await person({ passwordHash: "hers", profile: { firstName: "Ada" } });
    const before = await accountAt(ada.email);
    await importFile(event, `email,first name\n ${ada.email.toUpperCase()} ,Other`);
    expect(await accountAt(ada.email)).toEqual(before);
    expect((await ada.get(`${event.url}/me`)).text).toContain('"submitted"');
  });

  it("updates answers only when asked, and never a consent that was answered", async () => {
    const event = await newEvent();
    const { email } = await applicant(event, { answers: { shareWithSponsors: false } });
    const file = `email,age,major,phone,shareWithSponsors\n${email},30,Física,,yes`;
    expect((await importFile(event, file)).counts).toMatchObject({ unchanged: 1 });
    expect((await answersAt(event))[email].age).toBe(20);

    for (const updated of [1, 0]) {
      expect((await importFile(event, file, { existing: "update" })).counts.updated).toBe(updated);
    }
    const changed = { age: 30, major: "Física", shareWithSponsors: false };
    expect((await answersAt(event))[email]).toEqual({ ...COMPLETE_ANSWERS, ...changed });
    expect(await exported(event, { filter: '{"text":"fisica"}' })).toHaveLength(1);
    expect(await historyAt(event)).toEqual(["created", "imported"]);
  });

  it("mails nobody unless asked, and then each newcomer once", async () => {
    const event = await newEvent();
    const [quiet, told] = [uniqueEmail(), uniqueEmail()];
    await importFile(event, `email\n${quiet}`);
    await importFile(event, `email\n${quiet}\n${told}`, { notify: true });
    await importFile(event, `email\n${quiet}\n${told}`, { notify: true });
    expect(await mailTo(quiet)).toEqual([]);
    expect(await mailTo(told)).toMatchObject([{ subject: "You are registered for Test Hacks" }]);
  });

  it("asks each new minor's guardian when it is asked to mail", async () => {
    const event = await newEvent();
    const [quiet, asked, ofAdult] = [uniqueEmail(), uniqueEmail(), uniqueEmail()];
    const header = "email,age,guardianEmail";
    const earlier = `${uniqueEmail()},16,${quiet}`;
    await importFile(event, `${header}\n${earlier}`);
    const file = [
      header,
      earlier,
      `${uniqueEmail()},16,${asked}`,
      `${uniqueEmail()},20,${ofAdult}`,
    ];
    for (const _ of [1, 2]) await importFile(event, file.join("\n"), { notify: true });
    const received = await Promise.all([quiet, asked, ofAdult].map(mailTo));
    expect(received.map(({ length }) => length)).toEqual([0, 1, 0]);

    const token = await linkTokenFor(asked, "guardian-consent");
    const { consentedAt } = await ok(stranger.post("/api/v1/guardian-consent", { token }));
    expect(consentedAt).not.toBeNull();
  });

  it("lets the caller override the match", async () => {
    const event = await newEvent();
    const file = "Contact,Email,Uni,Age\nme@example.com,parent@example.com,Example U,old";
    const columns = JSON.stringify({ contact: "email", Uni: "school", "#4": null });
    await importFile(event, file, { columns });
    expect(await answersAt(event)).toEqual({ "me@example.com": { school: "Example U" } });

    for (const bad of [
      '{"Uni":"college"}',
      '{"Nope":"school"}',
      '{"Uni":"age","Age":"age"}',
      "{",
    ]) {
      const { status, body } = await sendImport(event, file, { columns: bad });
      expect([status, body.errors[0].field]).toEqual([400, "columns"]);
    }
  });

  it.each([
    ["submit", ["submitted", "draft"]],
    ["draft", ["draft", "draft"]],
    ["skip", []],
  ])("with incomplete=%s, a partial file gives %j", async (incomplete, statuses) => {
    const event = await newEvent();
    const file = "email,codeOfConduct\na@example.com,\nb@example.com,no";
    const { warnings, errors } = await importFile(event, file, { incomplete });
    expect((await exported(event)).map(({ status }) => status)).toEqual(statuses);
    expect([...warnings, ...errors]).toContainEqual(
      expect.objectContaining({ field: "answers.phone", code: "required" }),
    );
    expect(await exported(event, { audience: "mlh" })).toEqual([]);
  });

  it("admits people to an open event while seats last", async () => {
    const event = await newEvent({ admission: "open", seats: 2 });
    await importFile(
      event,
      "email,form\na@example.com\nb@example.com\nc@example.com\nd@example.com,guest",
    );
    const statuses = (await exported(event)).map(({ status }) => status);
    expect(statuses).toEqual(["confirmed", "confirmed", "submitted", "confirmed"]);
    expect((await ok(event.organizer.get(event.url))).seatsTaken).toBe(2);
  });

  it("is closed to another event's organizer", async () => {
    const [event, { organizer }] = [await newEvent(), await newEvent()];
    expect(await outcome(sendImport({ ...event, organizer }, "email\na@example.com"))).toBe(
      "403 forbidden",
    );
  });

  it("takes 10,000 rows of xlsx in a few trips, scanning nothing", async () => {
    const event = await newEvent();
    const rows = Array.from({ length: 10_000 }, (_, index) => [
      `many-${index}@example.com`,
      ...Object.values({ ...COMPLETE_ANSWERS, lastName: `Number ${index}` }),
    ]);
    const file = xlsxOf([["email", ...Object.keys(COMPLETE_ANSWERS)], ...rows]);
    const { body, usage } = await sendImport(event, file);
    expect(body).toMatchObject({ counts: { created: 10_000, failed: 0 }, warnings: [] });
    expect(await historyAt(event)).toHaveLength(10_000);
    expect(usage.trips).toBeLessThanOrEqual(12);
    expect(usage.read).toBeLessThan(20 * 10_000);
  });
});
