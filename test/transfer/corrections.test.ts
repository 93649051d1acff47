import { describe, expect, it, vi } from "vitest";
import { forgetOldImports } from "../../src/core/features/transfer/keeping.ts";
import { DAY } from "../../src/platform/time.ts";
import { save } from "../support/applying.ts";
import {
  applicant,
  COMPLETE_ANSWERS,
  holderOf,
  newEvent,
  person,
  system,
  uniqueEmail,
} from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import {
  addQuestions,
  answersAt,
  DATE_OF_BIRTH,
  exported,
  historyAt,
  importFile,
  importsAt,
  sendImport,
  sendUndo,
  undo,
} from "./helpers.ts";

const mapped = (columns, more) => ({ columns: JSON.stringify(columns), ...more });
const UPDATE = { existing: "update" };
const statuses = async (event) => (await exported(event)).map(({ status }) => status);
const seatsTaken = async (event) => (await ok(event.organizer.get(event.url))).seatsTaken;

async function urlOf(event, email) {
  const { id } = (await exported(event)).find((each) => each.email === email);
  return `${event.url}/registrations/${id}`;
}
const edit = async (event, email, answers) =>
  ok(event.organizer.patch(await urlOf(event, email), { answers }));

/** Acts once, just before a batch whose SQL has this text. It lets `skipped` of them pass first. */
function beforeBatch(text, act, skipped = 0) {
  const [prepare, batch] = [env.DB.prepare.bind(env.DB), env.DB.batch.bind(env.DB)];
  let [isDue, seen] = [false, 0];
  vi.spyOn(env.DB, "prepare").mockImplementation((query) => {
    isDue ||= query.includes(text) && seen++ === skipped;
    return prepare(query);
  });
  vi.spyOn(env.DB, "batch").mockImplementation(async (statements) => {
    if (isDue) {
      vi.restoreAllMocks();
      await act();
    }
    return batch(statements);
  });
}

describe("the preview", () => {
  it("shows people as they would be stored, unused columns, and what would change", async () => {
    const event = await newEvent();
    await ok(
      event.organizer.post(`${event.url}/schools/import`, undefined, { raw: "Élan College" }),
    );
    const { email, registrationId } = await applicant(event);
    const file = `Email,Name,School,Age,Pet,Status
new@example.com,Bo Ng,elan college,19,cat,
${email},Ada Example,,21,,cancelled`;
    const kept = await importFile(event, file, { dryRun: true });
    expect(kept).toMatchObject({
      id: null,
      differing: 1,
      unused: [{ position: 5, header: "Pet", rows: 1 }],
    });
    expect(kept.warnings).toContainEqual(
      expect.objectContaining({ code: "status_kept", lines: [3] }),
    );

    const { preview } = await importFile(event, file, { dryRun: true, ...UPDATE });
    expect(preview.changes).toEqual({
      fields: [{ field: "answers.age", people: 1 }],
      people: [{ registrationId, email, fields: [{ field: "answers.age", from: 20, to: 21 }] }],
    });
    expect(await importsAt(event)).toEqual([]);
    await importFile(event, file);
    const answers = (await answersAt(event))["new@example.com"];
    expect(answers.school).toBe("Élan College");
    expect(preview.people).toMatchObject([{ line: 2, status: "submitted", answers }]);
  });

  it("tells nothing of stored answers to someone who may not read them", async () => {
    const event = await newEvent();
    const { email } = await applicant(event);
    const asking = async (query, ...actions) =>
      importFile(
        { ...event, organizer: await holderOf(event, "registrations:import", ...actions) },
        `Email,Age\n${email},21`,
        {
          dryRun: true,
          ...query,
        },
      );
    expect((await asking({})).differing).toBe(0);
    expect((await asking(UPDATE, "registrations:write")).preview.changes).toEqual({
      fields: [],
      people: [],
    });
  });

  it("asks for the order of dates in words, and remembers the answer", async () => {
    const event = await newEvent();
    await addQuestions(event, DATE_OF_BIRTH);
    const file = () => `Email,DOB\n${uniqueEmail()},03/04/2005`;
    const [{ answers }] = (await importFile(event, file(), { dryRun: true })).doubts;
    expect(answers.map(({ label }) => label)).toEqual(["3 April 2005", "4 March 2005"]);
    await importFile(event, file(), answers[0].options);
    expect((await importFile(event, file(), { remembered: true })).doubts).toEqual([]);
    expect(Object.values(await answersAt(event))).toEqual(
      Array(2).fill({ dateOfBirth: "2005-04-03" }),
    );
  });
});

describe("a remembered mapping", () => {
  const fields = ({ mapping }) => mapping.map(({ field }) => field);

  it("serves a file with much the same headers, when it is asked for", async () => {
    const event = await newEvent();
    const first = "Who,Uni,Age\na@example.com,Elm,20";
    const { id } = await importFile(
      event,
      first,
      mapped({ Who: "email", Uni: "school", Age: null }),
    );
    const next = "Age,who,Phone,Uni\n20,b@example.com,416 555 0100,Oak";
    const report = await importFile(event, next, { remembered: true });
    expect([report.rememberedFrom.id, ...fields(report)]).toEqual([
      id,
      null,
      "email",
      "answers.phone",
      "answers.school",
    ]);
    expect(await outcome(sendImport(event, next))).toBe("400 unreadable_file");
    expect(await outcome(sendImport(await newEvent(), next, { remembered: true }))).toBe(
      "400 unreadable_file",
    );
    expect(
      (await importFile(event, "Email,Age\nc@example.com,20", { remembered: true })).rememberedFrom,
    ).toBeNull();
  });

  it("follows a reworded question, and passes a removed one's column to no other", async () => {
    const event = await newEvent();
    const question = (key, label) => ({ key, label, type: "text" });
    await addQuestions(event, question("pet", "Pet"), question("car", "Car"));
    const file = "Email,Pet,Car\na@example.com,cat,red";
    await importFile(event, file);
    const { key: _, ...form } = await ok(event.organizer.get(`${event.url}/forms/mlh`));
    const questions = [
      ...form.questions.slice(0, -2),
      question("pet", "Animal"),
      question("plate", "Car"),
    ];
    await ok(event.organizer.put(`${event.url}/forms/mlh`, { ...form, questions }));
    const report = await importFile(event, file, { remembered: true, dryRun: true });
    expect(fields(report)).toEqual(["email", "answers.pet", null]);
    expect(report.doubts).toMatchObject([{ code: "removedQuestion" }]);
    const { id } = await importFile(event, file, { remembered: true });
    expect(await answersAt(event)).toEqual({ "a@example.com": { pet: "cat", car: "red" } });
    expect((await undo(event, id)).removed).toBe(1);
  });
});

describe("importing a file again with another mapping", () => {
  it.each([{}, UPDATE])("repairs answers, consents and times, with %j", async (query) => {
    const event = await newEvent({ timeZone: "UTC" });
    const file =
      "Email,Note,Major,Pizza,Share,Began,Timestamp\na@example.com,Asthma,,yes,no,2026-01-01,2026-02-02";
    const wrong = mapped({ Note: "major", Pizza: "shareWithSponsors", Began: "submittedAt" });
    const { id } = await importFile(event, file, wrong);
    const right = mapped({ Share: "shareWithSponsors" }, query);
    const foretold = await importFile(event, file, { ...right, dryRun: true });
    expect(foretold.preview.changes.people[0].fields.map(({ field }) => field).sort()).toEqual([
      "answers.major",
      "answers.shareWithSponsors",
      "submittedAt",
    ]);
    expect(await importFile(event, file, right)).toMatchObject({
      id,
      counts: { updated: 1 },
      correction: { of: { id } },
    });
    expect(await answersAt(event)).toEqual({ "a@example.com": { shareWithSponsors: false } });
    expect((await exported(event))[0].submittedAt).toBe("2026-02-02T00:00:00.000Z");
    expect(await exported(event, { audience: "sponsor" })).toEqual([]);
    expect(await exported(event, { filter: '{"text":"asthma"}' })).toEqual([]);
    expect((await importFile(event, file, right)).counts.unchanged).toBe(1);
    expect(await historyAt(event)).toEqual(["imported", "imported"]);
  });

  it("leaves what people and staff have changed since, however often it is corrected", async () => {
    const [event, ana] = [await newEvent(), await person()];
    const file = `Email,A,B,C,Yes,No\n${ana.email},one,two,three,yes,no`;
    await importFile(event, file, mapped({ A: "major", B: "github", No: "shareWithSponsors" }));
    await edit(event, ana.email, { major: "Art", linkedin: "mine" });
    await ok(save(ana, event, { shareWithSponsors: true }));
    await ok(save(ana, event, { shareWithSponsors: false }));
    const own = { major: "Art", linkedin: "mine", shareWithSponsors: false };
    for (const [columns, github] of [
      [{ B: "major", A: "github", C: "linkedin", Yes: "shareWithSponsors" }, "one"],
      [{ A: "major", C: "github" }, "three"],
      [{}, undefined],
    ]) {
      await importFile(event, file, mapped(columns, UPDATE));
      expect((await answersAt(event))[ana.email]).toEqual({ ...own, github });
    }
  });

  it("leaves the answers of someone who has applied since", async () => {
    const [event, ana] = [await newEvent(), await person()];
    const file = `Mine,Other,Age,Major\n${ana.email},${uniqueEmail()},30,Art`;
    await importFile(event, file, mapped({ Other: "email" }, UPDATE));
    await applicant(event, { who: ana });
    await importFile(event, file, mapped({ Mine: "email" }, UPDATE));
    expect(await answersAt(event)).toEqual({ [ana.email]: { ...COMPLETE_ANSWERS, major: "Art" } });
  });

  it("removes those of a wrong address column, and gives their seats to the right people", async () => {
    const event = await newEvent({ admission: "open", seats: 1 });
    const file = "Email,Email (parent)\nkim@example.com,pat@example.com";
    await importFile(event, file, mapped({ "#2": "email" }));
    const foretold = await importFile(event, file, { dryRun: true });
    expect(foretold.correction).toMatchObject({
      removed: 1,
      seatsFreed: 1,
      removedPeople: [{ email: "pat@example.com" }],
    });
    expect((await importFile(event, file)).correction).toEqual(foretold.correction);
    expect(await exported(event)).toMatchObject([
      { email: "kim@example.com", status: "confirmed" },
    ]);
    expect(await seatsTaken(event)).toBe(1);
  });

  it("adds to the first import for a teammate's column, another kind, or when told to", async () => {
    const event = await newEvent();
    const file =
      "Email,Teammate email,X,Y\na@example.com,b@example.com,c@example.com,d@example.com";
    for (const query of [
      {},
      mapped({ "#2": "email" }),
      mapped({ X: "email" }, { form: "guest" }),
      mapped({ Y: "email" }, { corrects: "none" }),
    ]) {
      expect((await importFile(event, file, query)).correction).toBeNull();
    }
    expect(await exported(event)).toHaveLength(4);
  });

  it("frees the seat of someone who had cancelled, unless they have checked in", async () => {
    const event = await newEvent({ admission: "open", seats: 2 });
    const file =
      "Email,Status\na@example.com,cancelled\nb@example.com,cancelled\nc@example.com,going";
    await importFile(event, file, mapped({ Status: null }));
    await ok(
      event.organizer.post(`${event.url}/check-ins`, { person: { email: "b@example.com" } }),
    );
    const { warnings } = await importFile(event, file);
    expect(warnings).toContainEqual(expect.objectContaining({ code: "status_kept", lines: [3] }));
    expect([await statuses(event), await seatsTaken(event)]).toEqual([
      ["withdrawn", "checkedIn", "confirmed"],
      2,
    ]);
  });

  it("asks the right guardian, and mails nobody else again", async () => {
    const event = await newEvent();
    const [kid, wrong, right] = [uniqueEmail(), uniqueEmail(), uniqueEmail()];
    const file = `Email,Age,A,B\n${kid},15,${wrong},${right}`;
    await importFile(event, file, mapped({ A: "guardianEmail" }, { notify: true }));
    const token = await linkTokenFor(wrong, "guardian-consent");
    for (const _ of [1, 2])
      await importFile(event, file, mapped({ B: "guardianEmail" }, { notify: true }));
    expect(
      (await Promise.all([kid, wrong, right].map(mailTo))).map(({ length }) => length),
    ).toEqual([1, 1, 1]);
    expect((await stranger.post("/api/v1/guardian-consent", { token })).body.code).toBe(
      "invalid_link",
    );
  });

  it("takes nothing back where only the options differ, unless it is told to", async () => {
    const event = await newEvent();
    const ada = await applicant(event);
    const file = `Email,Age\n${ada.email},30\nnew@example.com,20`;
    const { id } = await importFile(event, file, UPDATE);
    const before = await answersAt(event);
    for (const query of [{}, { incomplete: "skip" }]) await importFile(event, file, query);
    expect(await answersAt(event)).toEqual(before);
    await importFile(event, file, { corrects: id });
    expect((await answersAt(event))[ada.email].age).toBe(20);
  });

  it("writes an answer again that an earlier correction took back", async () => {
    const event = await newEvent();
    const { email } = await applicant(event);
    const ages = [];
    for (const A of ["age", null, "age"]) {
      await importFile(event, `Email,A\n${email},30`, mapped({ A }, UPDATE));
      ages.push((await answersAt(event))[email].age);
    }
    expect(ages).toEqual([30, 20, 30]);
  });

  it("takes a mended file where the caller names the import", async () => {
    const event = await newEvent();
    const { id } = await importFile(
      event,
      "Email,Major\nana@exmaple.com,Art\nbo@example.com,Asthma",
      { name: "old.csv" },
    );
    await importFile(event, "Email,Major\nana@example.com,Art\nbo@example.com,", { corrects: id });
    expect(await answersAt(event)).toEqual({
      "ana@example.com": { major: "Art" },
      "bo@example.com": {},
    });
    expect(await importsAt(event)).toMatchObject([
      { id, name: "old.csv", state: "imported", created: 2 },
    ]);
    expect(
      await outcome(sendImport(await newEvent(), "Email\na@example.com", { corrects: id })),
    ).toBe("404 import_not_found");
  });

  it("does not overwrite a save that lands between its read and its write", async () => {
    const event = await newEvent();
    const file = "Email,A,B\na@example.com,one,two";
    await importFile(event, file, mapped({ A: "major" }));
    beforeBatch('update "imports"', () => edit(event, "a@example.com", { major: "Art" }));
    await importFile(event, file, mapped({ B: "major" }));
    expect(await answersAt(event)).toEqual({ "a@example.com": { major: "Art" } });
  });
});

describe("undoing an import", () => {
  it("shows first what it will do, and does nothing the second time", async () => {
    const event = await newEvent({ admission: "open", seats: 5 });
    const ada = await applicant(event, { answers: { mlhEmails: true } });
    const before = await answersAt(event);
    const file = `Email,Age,Major,mlhEmails\n${ada.email},30,Art,no\nnew@example.com,20`;
    const { id } = await importFile(event, file, UPDATE);
    const foretold = await undo(event, id, { dryRun: true });
    expect(foretold).toMatchObject({ removed: 1, seatsFreed: 1, restored: 1, kept: 0 });
    expect(await importsAt(event)).toMatchObject([{ state: "imported", created: 1, updated: 1 }]);

    expect(await undo(event, id)).toEqual({ ...foretold, dryRun: false });
    expect([await answersAt(event), await seatsTaken(event)]).toEqual([before, 0]);
    const history = await historyAt(event);
    expect(await undo(event, id)).toMatchObject({ removed: 0, restored: 0 });
    expect(await historyAt(event)).toEqual(history);
    expect(await importsAt(event)).toMatchObject([{ state: "undone", created: 0, updated: 0 }]);
    expect(await outcome(sendImport(event, file, { corrects: id }))).toBe("409 import_changed");
    expect((await importFile(event, file)).counts.created).toBe(1);
  });

  it("keeps whoever has signed in, joined a team, been scanned, reviewed, decided or edited", async () => {
    const event = await newEvent({ admission: "open" });
    const { organizer, url } = event;
    const teamed = await person();
    const [signedIn, scanned, decided, reviewed, changed, idle] = Array.from({ length: 6 }, () =>
      uniqueEmail(),
    );
    const emails = { signedIn, inTeam: teamed.email, scanned, decided, reviewed, changed };
    const { id } = await importFile(event, ["Email", idle, ...Object.values(emails)].join("\n"));
    await ok(stranger.post("/api/v1/auth/sign-in-link", { email: signedIn }));
    await ok(
      stranger.post("/api/v1/auth/sign-in-link/confirm", {
        token: await linkTokenFor(signedIn, "sign-in"),
      }),
    );
    await ok(teamed.post(`${url}/me/team`, { name: "Kites" }));
    await ok(organizer.post(`${url}/check-ins`, { person: { email: scanned } }));
    const filter = { field: "email", op: "eq", value: decided };
    const headers = { "idempotency-key": decided };
    await ok(
      organizer.post(
        `${url}/registrations/bulk-decide`,
        { filter, decision: "rejected" },
        { headers },
      ),
    );
    await env.DB.prepare("insert into reviews values (?, ?, 'motivation', ?, 3, 5, 1)")
      .bind(event.id, (await urlOf(event, reviewed)).slice(-24), organizer.id)
      .run();
    await edit(event, changed, { major: "Art" });

    const { removedPeople, keptPeople } = await undo(event, id);
    expect(removedPeople).toMatchObject([{ email: idle }]);
    expect(Object.fromEntries(keptPeople.map(({ reason, email }) => [reason, email]))).toEqual(
      emails,
    );
    expect(Object.keys(await answersAt(event)).sort()).toEqual(Object.values(emails).sort());
  });

  it("and sending it again with the right mapping repairs those who had to stay", async () => {
    const event = await newEvent();
    const file =
      "Email,Note,Subject,Photos,Share\na@example.com,Asthma,,Yes,No\nb@example.com,,Art,No,Yes";
    const wrong = mapped({ Note: "major", Photos: "shareWithSponsors" });
    const { id } = await importFile(event, file, wrong);
    await edit(event, "a@example.com", { shirtSize: "M" });
    expect(await undo(event, id)).toMatchObject({ removed: 1, kept: 1 });

    await importFile(event, file, mapped({ Subject: "major", Share: "shareWithSponsors" }));
    expect(await answersAt(event)).toEqual({
      "a@example.com": { shirtSize: "M", shareWithSponsors: false },
      "b@example.com": { major: "Art", shareWithSponsors: true },
    });
    expect(await importsAt(event)).toMatchObject([{ id, state: "imported", created: 2 }]);
    expect(await undo(event, id)).toMatchObject({ removed: 1, kept: 1 });
  });

  it("leaves a later answer, and a No that the person has made their own", async () => {
    const event = await newEvent();
    const ada = await applicant(event, { answers: { shareWithSponsors: true } });
    const { id } = await importFile(
      event,
      `Email,Age,Major,shareWithSponsors\n${ada.email},30,Art,no`,
      UPDATE,
    );
    await edit(event, ada.email, { major: "Law" });
    await ok(save(ada, event, { shareWithSponsors: false }));
    await undo(event, id);
    expect((await answersAt(event))[ada.email]).toEqual({
      ...COMPLETE_ANSWERS,
      major: "Law",
      shareWithSponsors: false,
    });
  });

  it.each([[["newer", "older"]], [["older", "newer", "older"]]])(
    "of two imports, in the order %j, ends where they began",
    async (order) => {
      const event = await newEvent();
      const ada = await applicant(event);
      const before = await answersAt(event);
      const file = (age) => `Email,Age\n${ada.email},${age}\nnew@example.com,${age}`;
      const ids = {
        older: (await importFile(event, file(30), UPDATE)).id,
        newer: (await importFile(event, file(40), UPDATE)).id,
      };
      await undo(event, ids[order[0]]);
      const ages = Object.values(await answersAt(event)).map(({ age }) => age);
      expect(ages).toEqual(order[0] === "older" ? [40, 40] : [30, 30]);
      for (const which of order.slice(1)) await undo(event, ids[which]);
      expect(await answersAt(event)).toEqual(before);
    },
  );

  it("takes the rights to write and to delete, at that event", async () => {
    const event = await newEvent();
    const file = "Email,A\na@example.com,b@example.com";
    const { id } = await importFile(event, file);
    const importer = {
      ...event,
      organizer: await holderOf(event, "registrations:import", "registrations:write"),
    };
    expect(await outcome(sendUndo(importer, id))).toBe("403 forbidden");
    expect(await outcome(sendImport(importer, file, { corrects: id }))).toBe("403 forbidden");
    expect((await importFile(importer, file, mapped({ A: "email" }))).correction).toBeNull();
    expect(await outcome(sendUndo(await newEvent(), id))).toBe("404 import_not_found");
  });

  it("is possible for 90 days, after which nothing of it is kept", async () => {
    const event = await newEvent();
    const { id } = await importFile(event, "Email\na@example.com");
    const stored = () =>
      env.DB.prepare(
        "select id from imports where id = ?1 union all select import_id from imported_rows where import_id = ?1",
      )
        .bind(id)
        .raw();
    const age = async (days) => {
      await env.DB.prepare("update imports set ran_at = ? where id = ?")
        .bind(Date.now() - days * DAY, id)
        .run();
      await forgetOldImports(system());
    };
    await age(89);
    expect(await stored()).toHaveLength(2);
    await age(91);
    expect([await stored(), await outcome(sendUndo(event, id))]).toEqual([
      [],
      "404 import_not_found",
    ]);
  });
});

describe("an import of several batches", () => {
  const file = [
    "Email",
    ...Array.from({ length: 4001 }, (_, index) => `batch-${index}@example.com`),
  ].join("\n");
  const SECOND_BATCH = ['insert into "registrations"', 1];

  it("is finished by sending it again, as one import", async () => {
    const event = await newEvent({ admission: "open", seats: 2 });
    const rename = () => addQuestions(event, DATE_OF_BIRTH);
    beforeBatch(SECOND_BATCH[0], rename, SECOND_BATCH[1]);
    expect(await outcome(sendImport(event, file))).toBe("409 form_changed");
    expect(await importsAt(event)).toMatchObject([{ state: "unfinished", created: 4000 }]);
    expect((await importFile(event, file)).counts).toMatchObject({ created: 1, unchanged: 4000 });
    expect(await importsAt(event)).toMatchObject([{ state: "imported", created: 4001 }]);
    expect(await seatsTaken(event)).toBe(2);
  });

  it("stops when somebody undoes it", async () => {
    const event = await newEvent();
    beforeBatch(
      SECOND_BATCH[0],
      async () => undo(event, (await importsAt(event))[0].id),
      SECOND_BATCH[1],
    );
    expect(await outcome(sendImport(event, file))).toBe("409 import_changed");
    expect(await answersAt(event)).toEqual({});
  });
});
