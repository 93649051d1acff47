// Random changes of set-up over a filled event. Any of them may be refused, but none may do harm.
import fc from "fast-check";
import { expect } from "vitest";
import { search, term } from "../search/support.ts";
import { changeForm, eventWithForm, without, withQuestion } from "../support/applying.ts";
import { applicants, CONFIRMED } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { exported } from "../transfer/helpers.ts";
import { property } from "./properties.ts";

const PEOPLE = 6;
const SCHOOLS = ["Elm College", "Oak College", "Ash College"];
const ON_THE_BUS = { question: "travel", is: "oneOf", value: ["Bus"] };
const QUESTIONS = {
  travel: { type: "choice", choices: ["Bus", "Car"] },
  size: { type: "choice", choices: ["S", "M", "L"] },
  topics: { type: "choices", choices: ["AI", "Web"] },
  photos: { type: "consent" },
  years: { type: "integer" },
  code: { type: "text" },
  school: { type: "school" },
};
const KEYS = Object.keys(QUESTIONS);

const answersOf = (index) => ({
  travel: index % 2 ? "Bus" : "Car",
  ...(index > 0 && {
    size: ["S", "M", "L"][index % 3],
    topics: index % 2 ? ["AI"] : ["AI", "Web"],
  }),
  photos: index % 3 === 0,
  years: index % 4,
  code: index % 2 ? "NO" : "Rust",
  school: SCHOOLS[index % 3],
});

const FILTERS = [
  term("answers.size", "exists", false),
  term("answers.size", "ne", "M"),
  { not: term("answers.topics", "eq", "Web") },
  term("answers.photos", "eq", true),
  { not: term("answers.years", "gte", 2) },
  term("answers.code", "nin", ["Rust"]),
  term("answers.school", "eq", SCHOOLS[0]),
  term("answers.school", "ne", SCHOOLS[1]),
  { not: { text: "rust" } },
];

const key = fc.constantFrom(...KEYS);
const offering = fc.constantFrom("travel", "size", "topics");
const step = (name, ...rest) => fc.tuple(fc.constant(name), ...rest);
const anyStep = fc.oneof(
  step("reword", key),
  step("rewordChoice", offering, fc.nat(2), fc.constantFrom("One", "Two", "M", "Car")),
  step("removeChoice", offering, fc.nat(2)),
  step("remove", key),
  step("addAgain", key),
  step(
    "retype",
    key,
    fc.constantFrom("text", "longText", "country", "number", "boolean", "choices"),
  ),
  step("condition", key, fc.boolean()),
  step("merge", fc.nat(2), fc.nat(2)),
  step("resize", fc.nat(4), fc.integer({ min: 1, max: 4 })),
);

async function play(filters, steps) {
  const questions = KEYS.map((each) => ({ key: each, label: each, ...QUESTIONS[each] }));
  const event = await eventWithForm({ questions, adultAge: null });
  const { organizer, url } = event;
  const people = await applicants(event, PEOPLE, (index) => ({
    form: "custom",
    answers: answersOf(index),
    ...(index < 2 && CONFIRMED),
  }));
  for (const [index, filter] of filters.entries()) {
    await ok(organizer.put(`${url}/saved-filters/f${index}`, { filter }));
  }
  const table = async (body) => (await ok(search(organizer, event, body))).items;
  const matches = () =>
    Promise.all(
      filters.map(async (_, index) =>
        (await table({ savedFilter: `f${index}` })).map(({ id }) => id),
      ),
    );
  const first = await matches();
  const schoolOf = new Map(SCHOOLS.map((school) => [school, school]));

  const edit = (asked, changesTo) =>
    changeForm(event, (form) => {
      const question = form.questions.find((each) => each.key === asked);
      return question ? withQuestion(asked, changesTo(question))(form) : {};
    });
  const acts = {
    reword: (asked) => edit(asked, ({ label }) => ({ label: `${label}?` })),
    rewordChoice: (asked, at, label) =>
      edit(asked, ({ choiceLabels }) => ({
        choiceLabels: { ...choiceLabels, [QUESTIONS[asked].choices[at] ?? "AI"]: label },
      })),
    removeChoice: (asked, at) =>
      edit(asked, ({ choices }) => ({ choices: choices?.toSpliced(at, 1) })),
    remove: (asked) => changeForm(event, without(asked)),
    addAgain: (asked) =>
      changeForm(event, withQuestion(asked, { label: asked, ...QUESTIONS[asked] })),
    retype: (asked, type) =>
      edit(asked, () => ({ type, choices: undefined, allowOther: type === "choices" })),
    condition: (asked, isOn) => edit(asked, () => ({ askIf: isOn ? ON_THE_BUS : undefined })),
    async merge(from, into) {
      const reply = await organizer.post(`${url}/schools/merge`, {
        from: SCHOOLS[from],
        into: SCHOOLS[into],
      });
      for (const [given, now] of schoolOf) {
        if (reply.status === 200 && now === SCHOOLS[from]) schoolOf.set(given, reply.body.into);
      }
      return reply;
    },
    resize: (seats, maxTeamSize) => organizer.patch(url, { seats, maxTeamSize }),
  };

  for (const [name, ...rest] of steps) {
    expect([200, 400, 409]).toContain((await acts[name](...rest)).status);
    const [form, rows, records, figures] = await Promise.all([
      ok(organizer.get(`${url}/forms/custom`)),
      table({}),
      exported(event),
      ok(organizer.get(`${url}/statistics?refresh=true`)),
    ]);

    // Each answer is what was given, under a question that reads it the same way.
    const known = [...form.questions, ...form.removed.questions];
    expect(known.find((each) => each.key === "code").type).toMatch(/text/i);
    for (const [index, { registrationId }] of people.entries()) {
      const given = { ...answersOf(index), school: schoolOf.get(answersOf(index).school) };
      const record = records.find(({ id }) => id === registrationId);
      const { answers } = rows.find(({ id }) => id === registrationId);
      for (const { key: asked, askIf } of known) {
        const isAsked = !askIf || given.travel === "Bus";
        const isLive = form.questions.some((each) => each.key === asked);
        expect(record[asked], asked).toEqual((isAsked ? given[asked] : null) ?? null);
        expect(answers[asked], asked).toEqual(isAsked && isLive ? given[asked] : undefined);
      }
    }

    // A merge says that two schools are one, so only then may a filter on schools gain the other's.
    const schoolOfId = (id) =>
      schoolOf.get(
        answersOf(people.findIndex(({ registrationId }) => registrationId === id)).school,
      );
    for (const [index, ids] of (await matches()).entries()) {
      const isMergedIn = (id) =>
        filters[index].field === "answers.school" &&
        first[index].some((other) => schoolOfId(other) === schoolOfId(id));
      expect(ids.filter((id) => !first[index].includes(id) && !isMergedIn(id))).toEqual([]);
    }

    const countOf = (isOne) => rows.filter(isOne).length;
    for (const [status, count] of Object.entries(figures.statuses)) {
      expect(count, status).toBe(countOf((row) => row.status === status));
    }
    for (const [asked, count] of Object.entries(figures.answered)) {
      expect(count, asked).toBe(countOf(({ answers }) => (answers[asked] ?? false) !== false));
    }
    for (const { key: asked, values } of figures.answers) {
      for (const { value, submitted } of values.filter((each) => each.value !== null)) {
        expect(submitted, asked).toBe(
          countOf(({ answers }) => [answers[asked]].flat().includes(value)),
        );
      }
    }
  }
}

property(
  "changes of set-up keep answers, filters and counts true",
  [
    fc.subarray(FILTERS, { minLength: 1, maxLength: 3 }),
    fc.array(anyStep, { minLength: 6, maxLength: 12, size: "max" }),
  ],
  play,
  { runs: 6 },
);
