import { describe, expect, it } from "vitest";
import { counts, find, term } from "../search/support.ts";
import {
  changeForm,
  eventWithForm,
  faults,
  mine,
  save,
  statusOf,
  without,
  withQuestion,
} from "../support/applying.ts";
import { holderOf, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { exported, importFile } from "../transfer/helpers.ts";

const QUESTIONS = [
  { key: "travel", label: "How do you come?", type: "choice", choices: ["Bus", "Car"] },
  {
    key: "stop",
    label: "Stop",
    type: "choice",
    choices: ["North", "South"],
    askIf: { question: "travel", is: "oneOf", value: ["Bus"] },
  },
  { key: "topics", label: "Topics", type: "choices", choices: ["AI", "Web", "Games"] },
  { key: "photos", label: "I agree to the photo policy", type: "consent" },
  { key: "note", label: "Note" },
];

const anEvent = () => eventWithForm({ questions: QUESTIONS, adultAge: null });
const send = (who, event, answers) => who.post(`${mine(event)}/submit`, { answers });

async function applied(event, answers) {
  const who = await person();
  return { ...who, registrationId: (await ok(send(who, event, answers))).id };
}

async function countedAs(event, key) {
  const { answers } = await ok(event.organizer.get(`${event.url}/statistics?refresh=true`));
  return answers
    .find((question) => question.key === key)
    ?.values.map(({ value, label, submitted }) => [label ?? value, submitted]);
}

describe("a form's version", () => {
  it("refuses the second of two copies, also when it is sent back as it was read", async () => {
    const event = await anEvent();
    const url = `${event.url}/forms/custom`;
    const read = await ok(event.organizer.get(url));
    const adding = (key) =>
      event.organizer.put(url, {
        ...read,
        ...withQuestion(key, { label: key, type: "text" })(read),
      });
    expect(await tally([adding("one"), adding("two")])).toMatchObject({ 200: 1 });
    expect(await outcome(adding("three"))).toBe("409 version_conflict");
    expect(await outcome(event.organizer.put(url, read))).toBe("409 version_conflict");
    expect((await ok(event.organizer.get(url))).questions).toHaveLength(QUESTIONS.length + 1);

    const { version: _, ...unversioned } = read;
    expect((await ok(event.organizer.put(url, unversioned))).questions).toHaveLength(
      QUESTIONS.length,
    );
  });

  it("lets a program send an unchanged form twice, and copy it to another event", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    await ok(changeForm(event, () => ({ name: "Renamed" }), { key: "mlh" }));
    const read = await ok(event.organizer.get(`${event.url}/forms/mlh`));
    for (const to of [event, event, other]) {
      expect((await ok(to.organizer.put(`${to.url}/forms/mlh`, read))).name).toBe("Renamed");
    }
  });

  it("does not let an old tab bring a deleted form back, or overwrite its successor", async () => {
    const event = await anEvent();
    const url = `${event.url}/forms/custom`;
    const read = await ok(event.organizer.get(url));
    await ok(event.organizer.delete(url));
    expect(await outcome(event.organizer.put(url, read))).toBe("409 version_conflict");
    await ok(event.organizer.put(url, { name: "New", questions: [], version: 0 }));
    expect(await outcome(event.organizer.put(url, read))).toBe("409 version_conflict");
  });
});

describe("a reworded choice", () => {
  const reword = (event) =>
    ok(changeForm(event, withQuestion("topics", { choiceLabels: { AI: "Machine learning" } })));

  it("keeps its holders, and is taken by value or by label everywhere", async () => {
    const event = await anEvent();
    const [early, drafter] = [await applied(event, { topics: ["AI"] }), await person()];
    await ok(save(drafter, event, { topics: ["AI", "Web"] }));
    await reword(event);

    expect((await ok(send(drafter, event, {}))).answers.topics).toEqual(["AI", "Web"]);
    const late = await applied(event, { topics: ["machine learning"] });
    await importFile(event, "email,Topics\nfile@example.com,Machine learning\n");
    expect((await statusOf(late, event)).registration.answers.topics).toEqual(["AI"]);
    expect(await countedAs(event, "topics")).toEqual([
      ["Machine learning", 4],
      ["Web", 1],
    ]);
    for (const name of ["AI", "Machine learning"]) {
      expect(await find(event.organizer, event, term("answers.topics", "eq", name))).toHaveLength(
        4,
      );
    }
    const saved = await ok(
      event.organizer.put(`${event.url}/saved-filters/ml`, {
        filter: term("answers.topics", "nin", ["Machine learning"]),
      }),
    );
    expect(saved.filter.value).toEqual(["AI"]);

    const topicsIn = async (query) =>
      (await exported(event, query)).find(({ email }) => email === early.email).topics;
    expect([await topicsIn({}), await topicsIn({ labels: true })]).toEqual([
      ["AI"],
      ["Machine learning"],
    ]);
  });

  it("keeps its label under a program that knows nothing of labels", async () => {
    const event = await anEvent();
    await reword(event);
    const { questions } = await ok(
      changeForm(event, withQuestion("topics", { choiceLabels: undefined })),
    );
    expect(questions[2].choiceLabels).toEqual({ AI: "Machine learning" });
  });

  it("cannot take words that stand for another choice", async () => {
    const event = await anEvent();
    for (const choiceLabels of [
      { AI: "web" },
      { AI: "Web", Web: "Sites" },
      { AI: "X", Web: "x" },
    ]) {
      const refused = await faults(changeForm(event, withQuestion("topics", { choiceLabels })));
      expect(Object.keys(refused)).toEqual([
        expect.stringMatching(/^questions\.2\.choices\.[01]$/),
      ]);
    }
  });
});

describe("what is removed", () => {
  it("stays with the holders of a choice, and is offered to nobody new", async () => {
    const event = await anEvent();
    const holder = await person();
    await ok(save(holder, event, { topics: ["AI"] }));
    await ok(changeForm(event, withQuestion("topics", { choices: ["Web", "Games"] })));
    expect((await ok(send(holder, event, { topics: ["AI", "Web"] }))).answers.topics).toEqual([
      "AI",
      "Web",
    ]);
    expect(await faults(save(await person(), event, { topics: ["AI"] }))).toEqual({
      "answers.topics": "invalid_value",
    });
  });

  it("stays in the person's data and the staff export, and comes back with its key", async () => {
    const event = await anEvent();
    const who = await applied(event, { photos: true, note: "Ramp, please" });
    await ok(changeForm(event, without("note")));
    const { removed } = await ok(changeForm(event, without("photos")));
    expect(removed.questions.map(({ key }) => key).sort()).toEqual(["note", "photos"]);
    expect(await ok(stranger.get(`${event.url}/forms/custom`))).not.toHaveProperty("removed");

    expect((await statusOf(who, event)).registration.answers).toEqual({});
    expect(await exported(event)).toMatchObject([{ photos: true, note: "Ramp, please" }]);
    expect((await exported(event, { audience: "sponsor" })).length).toBe(0);
    expect((await ok(who.get("/api/v1/me/data"))).registrations).toMatchObject([
      {
        answers: { photos: true, note: "Ramp, please" },
        questions: { photos: "I agree to the photo policy" },
      },
    ]);

    const back = await ok(changeForm(event, withQuestion("photos", QUESTIONS[3])));
    expect(back.removed.questions.map(({ key }) => key)).toEqual(["note"]);
    expect((await statusOf(who, event)).registration.answers).toEqual({ photos: true });
  });

  it("cannot come back as another kind of answer", async () => {
    const event = await anEvent();
    await applied(event, { note: "NO" });
    await ok(changeForm(event, without("note")));
    for (const type of ["integer", "country"]) {
      const reply = await changeForm(event, withQuestion("note", { label: "Note", type }));
      expect([reply.body.code, reply.body.errors[0].field]).toEqual([
        "form_has_answers",
        "questions.4.type",
      ]);
    }
    await ok(changeForm(event, withQuestion("note", { label: "Note", type: "longText" })));
  });
});

it("keeps a consent a consent once someone has answered it", async () => {
  const event = await anEvent();
  const retype = (type) => outcome(changeForm(event, withQuestion("photos", { type })));
  expect([await retype("boolean"), await retype("consent")]).toEqual(["200", "200"]);
  await applied(event, { photos: false });
  expect(await retype("boolean")).toBe("409 form_has_answers");
});

describe("an answer that is no longer asked", () => {
  it("is kept in the draft, and is neither submitted, counted, found nor exported", async () => {
    const event = await anEvent();
    const who = await person();
    await ok(save(who, event, { travel: "Bus", stop: "North" }));
    expect((await ok(save(who, event, { travel: "Car" }))).answers.stop).toBe("North");
    expect((await ok(send(who, event, {}))).answers).toEqual({ travel: "Car" });

    const rider = await applied(event, { travel: "Bus", stop: "North" });
    expect(await countedAs(event, "stop")).toEqual([["North", 1]]);
    const url = `${event.url}/registrations/${rider.registrationId}`;
    await ok(event.organizer.patch(url, { answers: { travel: "Car" } }));
    expect(await countedAs(event, "stop")).toEqual([]);
    expect(await find(event.organizer, event, term("answers.stop", "exists", true))).toEqual([]);
    expect((await ok(counts(event.organizer, event, { by: ["answers.stop"] }))).items).toEqual([
      { values: { "answers.stop": null }, count: 2 },
    ]);
    expect((await exported(event)).map(({ stop }) => stop)).toEqual([null, null]);

    expect(
      (await ok(event.organizer.patch(url, { answers: { travel: "Bus" } }))).answers.stop,
    ).toBe("North");
  });

  it("cannot add its giver to a saved filter through a new condition", async () => {
    const event = await anEvent();
    await applied(event, { travel: "Car", note: "Hello" });
    const onlyOnTheBus = withQuestion("note", { askIf: QUESTIONS[1].askIf });
    const saveFilter = (filter) =>
      ok(event.organizer.put(`${event.url}/saved-filters/quiet`, { filter }));
    for (const filter of [
      term("answers.note", "exists", false),
      term("answers.note", "ne", "Hello"),
      { not: term("answers.note", "contains", "ell") },
      { not: { text: "hello" } },
    ]) {
      await saveFilter(filter);
      const { body } = await changeForm(event, onlyOnTheBus);
      expect([body.code, body.detail]).toEqual([
        "still_in_use",
        expect.stringContaining("“quiet”"),
      ]);
    }
    await saveFilter(term("answers.note", "eq", "Hello"));
    await ok(changeForm(event, onlyOnTheBus));

    const always = withQuestion("note", { askIf: undefined });
    const { uses } = await ok(changeForm(event, always, { dryRun: true }));
    expect(uses).toMatchObject([{ name: "quiet", blocks: false }]);
  });
});

describe("a form's dry run", () => {
  it("says who is affected and how, and changes nothing", async () => {
    const event = await anEvent();
    const [ada, drafter] = [
      await applied(event, { topics: ["AI"], note: "A long note", photos: true }),
      await person(),
    ];
    await ok(save(drafter, event, { topics: ["AI", "Web"], note: "Hi" }));
    const before = await ok(event.organizer.get(`${event.url}/forms/custom`));
    const effectsOf = async (change) => {
      const { consequences } = await ok(changeForm(event, change, { dryRun: true }));
      return consequences.map(({ kind, people, submitted }) => [kind, people, submitted]);
    };

    expect(await effectsOf(without("photos"))).toEqual([["questionRemoved", 1, 1]]);
    expect(await effectsOf(withQuestion("topics", { choices: ["AI", "Games"] }))).toEqual([
      ["choiceRemoved", 1, 0],
    ]);
    expect(await effectsOf(withQuestion("topics", { choiceLabels: { AI: "ML" } }))).toEqual([
      ["choiceReworded", 2, 1],
    ]);
    expect(await effectsOf(withQuestion("photos", { label: "I agree to the waiver" }))).toEqual([
      ["questionReworded", 1, 1],
    ]);
    expect(await effectsOf(withQuestion("note", { submit: { max: 5 } }))).toEqual([
      ["answersUnfit", 1, 1],
    ]);
    expect(await effectsOf(withQuestion("travel", { submit: { required: true } }))).toEqual([
      ["answerMissing", 2, 1],
    ]);
    expect(await effectsOf(withQuestion("note", { askIf: QUESTIONS[1].askIf }))).toEqual([
      ["answersHidden", 2, 1],
    ]);
    expect(await effectsOf(withQuestion("pet", { label: "Pet", type: "text" }))).toEqual([]);

    const { consequences } = await ok(changeForm(event, without("photos"), { dryRun: true }));
    expect(consequences[0].examples).toEqual([ada.email]);
    expect(await ok(event.organizer.get(`${event.url}/forms/custom`))).toEqual(before);
  });

  it("counts nobody for someone who may not read registrations", async () => {
    const event = await anEvent();
    await applied(event, { photos: true });
    const editor = { ...event, organizer: await holderOf(event, "events:manage") };
    const { consequences } = await ok(changeForm(editor, without("photos"), { dryRun: true }));
    expect(consequences).toMatchObject([{ kind: "questionRemoved", people: null, examples: [] }]);
  });
});
