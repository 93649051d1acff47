import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it, vi } from "vitest";
import { loadEventContext } from "../../src/core/model/context/load.ts";
import { exportRegistrations } from "../../src/core/workflows/transfer/export.ts";
import { resumeBook } from "../../src/core/workflows/transfer/resume-book.ts";
import { metered } from "../../src/local/meter.ts";
import { openDatabase } from "../../src/platform/database.ts";
import { applicant, crowd, newEvent, person, system } from "../support/fixtures.ts";
import { fetchWorker, ORIGIN, ok, outcome } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import { addQuestions, answersAt, exported, importFile, sendExport } from "./helpers.ts";

const SHARES = { shareWithSponsors: true };
const emailsOf = (people) => people.map(({ email }) => email).sort();
const checkedIn = { field: "checkedInAt", op: "exists", value: true };

function contextOf(event, runtime = system()) {
  return loadEventContext(runtime, { credential: event.organizer.token }, event.slug);
}

describe("exporting registrations", () => {
  it("shows a new question to staff and keeps it from sponsors", async () => {
    const event = await newEvent();
    await addQuestions(event, { key: "secretPlan", label: "Your plan", type: "text" });
    await applicant(event, { answers: { ...SHARES, secretPlan: "Win" }, decision: "rejected" });
    expect(await exported(event)).toMatchObject([{ secretPlan: "Win", decision: "rejected" }]);

    const sponsor = await person({ role: "sponsor", event });
    const { text } = await sendExport(event, {}, sponsor);
    expect(text).toContain("Example University");
    expect(text).not.toMatch(/secretPlan|Win|rejected|decision|status|phone/);
    expect((await sendExport(event, { audience: "sponsor" })).text).toBe(text);
  });

  it("writes what a spreadsheet shows as typed text", async () => {
    const event = await newEvent();
    const answers = { firstName: "李明", lastName: "=1+1", motivation: 'Say "hi",\nthen go' };
    await applicant(event, { answers });
    const { bytes, text, headers } = await sendExport(event, { format: "csv" });
    expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    expect(headers.get("content-disposition")).toContain(`"${event.slug}-staff.csv"`);
    expect(parse(text, { columns: true })).toMatchObject([
      { ...answers, lastName: "'=1+1", phone: "'+1 416 555 0100", age: "20" },
    ]);
  });

  it("keeps a narrowed sponsor file to those who consented", async () => {
    const event = await newEvent();
    const here = await applicant(event, { answers: SHARES, checkedInAt: 1 });
    await applicant(event, { checkedInAt: 1 });
    await applicant(event, { answers: SHARES, checkedInAt: 1, withdrawnAt: 2 });
    await applicant(event, { answers: SHARES, checkedInAt: 1, deletedAt: 2 });
    await applicant(event, { answers: SHARES });
    await ok(event.organizer.put(`${event.url}/saved-filters/here`, { filter: checkedIn }));
    for (const query of [{ filter: JSON.stringify(checkedIn) }, { savedFilter: "here" }]) {
      expect(emailsOf(await exported(event, { audience: "sponsor", ...query }))).toEqual([
        here.email,
      ]);
    }
  });

  it("gives a sponsor no other file and no filter on a hidden field", async () => {
    const event = await newEvent();
    const sponsor = await person({ role: "sponsor", event });
    for (const audience of ["staff", "mlh"]) {
      expect(await outcome(sendExport(event, { audience }, sponsor))).toBe("403 forbidden");
    }
    const filter = JSON.stringify({ field: "decision", op: "eq", value: "accepted" });
    expect(await outcome(sendExport(event, { filter }, sponsor))).toBe("400 unknown_field");
  });

  it("gives MLH its own columns, of those who agreed", async () => {
    const event = await newEvent();
    const { email } = await applicant(event, { answers: { motivation: "Private" } });
    await applicant(event, { answers: { mlhDataSharing: false } });
    await applicant(event, { submittedAt: null });
    const records = await exported(event, { audience: "mlh" });
    expect(records).toMatchObject([{ email, age: 20, country: "CA", checkedIn: false }]);
    expect(records[0]).not.toHaveProperty("motivation");
  });

  it("hides an organizer's own unreleased decision from them", async () => {
    const event = await newEvent();
    await applicant(event, { who: event.organizer, decision: "rejected", staffNotes: "Hmm" });
    expect(await exported(event)).toMatchObject([{ decision: null, staffNotes: null }]);
  });

  it("imports again to the same answers, forms and drafts", async () => {
    const [from, to] = [await newEvent(), await newEvent()];
    const questions = [
      { key: "status", label: "Visa", type: "text" },
      { key: "hours", label: "Hours", type: "number" },
    ];
    for (const event of [from, to]) await addQuestions(event, ...questions);
    const awkward = {
      firstName: "李明",
      lastName: "'=1+1",
      major: "@home; =2",
      github: "007",
      linkedin: "n/a",
      motivation: '- "one",\n\n- two',
      dietaryRestrictions: ["Vegan", "no nuts, no soy"],
      status: "draft",
      hours: -1.125,
      mlhEmails: false,
    };
    await applicant(from, { answers: awkward });
    await applicant(from, {
      answers: { dietaryRestrictions: ["Vegan", "Halal"] },
      submittedAt: null,
    });
    await applicant(from, { withdrawnAt: Date.now() });
    await importFile(from, "email,name,affiliation\nguest@example.com,Grace,Navy", {
      form: "guest",
    });

    expect((await importFile(to, (await sendExport(from)).bytes)).errors).toEqual([]);
    expect(await answersAt(to)).toEqual(await answersAt(from));
    const facts = async (event) =>
      (await exported(event)).map(({ form, status, submittedAt }) => [form, status, submittedAt]);
    expect(await facts(to)).toEqual(await facts(from));
  });

  it.each([
    ["100,000 rows", 100_000, {}, 55],
    ["long essays", 1500, { motivation: "x".repeat(5000) }, 7],
  ])("streams %s in small pieces and few trips", async (_, size, answers, trips) => {
    const event = await newEvent();
    await crowd(event, size, answers);
    const usage = { trips: 0, read: 0, written: 0 };
    const ctx = await contextOf(event, { ...system(), db: openDatabase(metered(env.DB, usage)) });
    const { body } = await exportRegistrations(ctx, { format: "csv" });
    let lines = 0;
    for await (const piece of body) {
      expect(piece.length).toBeLessThan(4_000_000);
      lines += Buffer.from(piece).toString().split("\n").length - 1;
    }
    expect(lines).toBe(size + 1);
    expect(usage.trips).toBeLessThanOrEqual(trips);
    expect(usage.read).toBeLessThan(12 * size);
  });
});

describe("the resume book", () => {
  async function withResume(event, answers, { isStored = true, ...facts } = {}) {
    const key = `resumes/${crypto.randomUUID()}`;
    if (isStored) await env.FILES.put(key, `%PDF ${key}`);
    const files = { resume: { key, name: "cv.pdf", size: 1, uploadedAt: 1 } };
    return { key, ...(await applicant(event, { answers, files, ...facts })) };
  }

  it("opens files only as fast as the client reads, and loses none", async () => {
    const event = await newEvent();
    const owners = [];
    for (let count = 0; count < 10; count++) owners.push(await withResume(event, SHARES));
    const opened = vi.spyOn(env.FILES, "get");
    const headers = { authorization: `Bearer ${event.organizer.token}` };
    const { body } = await fetchWorker(`${ORIGIN}${event.url}/resume-book`, { headers });
    const reader = body.getReader();
    const { value: start } = await reader.read();
    // A reader that ran ahead would open the next files as soon as these had been read.
    await Promise.all(opened.mock.results.map(({ value }) => value));
    for (const { key } of owners) await env.FILES.head(key);
    expect(opened).toHaveBeenCalledTimes(4);

    reader.releaseLock();
    const entries = unzipSync(Buffer.concat([start, ...(await Array.fromAsync(body))]));
    const resumes = Object.values(entries).slice(0, -1);
    expect(resumes.map((bytes) => strFromU8(bytes)).sort()).toEqual(
      owners.map(({ key }) => `%PDF ${key}`).sort(),
    );
  });

  it("breaks off where R2 fails, and logs the cause under the request's id", async () => {
    const event = await newEvent();
    await withResume(event, SHARES);
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    vi.spyOn(env.FILES, "get").mockRejectedValue(new Error("R2 is gone."));
    const headers = { authorization: `Bearer ${event.organizer.token}` };
    const response = await fetchWorker(`${ORIGIN}${event.url}/resume-book`, { headers });
    await expect(Array.fromAsync(response.body)).rejects.toThrow("The download broke off.");
    expect(logged.mock.calls.map(([line]) => JSON.parse(line))).toMatchObject([
      { requestId: response.headers.get("x-request-id"), error: "FILES: R2 is gone." },
    ]);
  });

  it("holds consenting people's resumes under safe names, and notes a missing one", async () => {
    const event = await newEvent();
    const sly = await withResume(event, { ...SHARES, firstName: "李明", lastName: "../../a\\b" });
    const lost = await withResume(event, SHARES, { isStored: false });
    await withResume(event, {});
    await applicant(event, { answers: SHARES });

    const sponsor = await person({ role: "sponsor", event });
    const entries = unzipSync((await sponsor.get(`${event.url}/resume-book`)).bytes);
    const name = `a-b_李明_${sly.registrationId}.pdf`;
    expect(Object.keys(entries)).toEqual([name, "index.csv"]);
    expect(strFromU8(entries[name])).toBe(`%PDF ${sly.key}`);
    const index = parse(Buffer.from(entries["index.csv"]), { columns: true, bom: true });
    expect(index.map(({ email, file, note }) => [email, file, note]).sort()).toEqual(
      [
        [sly.email, name, ""],
        [lost.email, "", "The file is missing."],
      ].sort(),
    );
    expect(index[0]).not.toHaveProperty("phone");
  });

  it("lets its caller narrow it and name the entries, which stay apart", async () => {
    const event = await newEvent();
    for (const checkedInAt of [1, 1, null]) await withResume(event, SHARES, { checkedInAt });
    const nameOf = ({ answers }) => answers.firstName;
    const { body } = await resumeBook(await contextOf(event), { filter: checkedIn, nameOf });
    const names = Object.keys(unzipSync(await new Response(body).bytes()));
    expect(names).toEqual(["Ada.pdf", expect.stringMatching(/^Ada_\w{24}\.pdf$/), "index.csv"]);
  });
});
