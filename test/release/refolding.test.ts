import { expect, it } from "vitest";
import { storedAnswers } from "../../src/core/model/registrations/answers-sql.ts";
import { setClock } from "../support/clock.ts";
import { client, ok, stranger } from "../support/http.ts";
import { runCron } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { answersAt, importFile } from "../transfer/helpers.ts";
import { MIGRATIONS, upgrade } from "./database.ts";

const { default: RELEASED } = await import("../../released/databases/0.1.0.json");

/** As 0.1.0 folded the texts that are used here. */
const foldedThen = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

const CURLY = "King’s Hill University";
const STRAIGHT = "King's Hill University";

/** Each name, and what it had been merged into. */
const SCHOOLS = [
  [STRAIGHT],
  [CURLY],
  ["KHU", CURLY],
  ["Maple University – East"],
  ["Queen's College", "Queen’s College"],
  ["Queen’s College"],
  ["Bishop's"],
  ["Bishop’s", "Maple University – East"],
  ["Lycée «Étoile»"],
  ["Hawaiʻi College"],
];

function databaseOfThen() {
  const fixture = structuredClone(RELEASED);
  const { tables } = fixture;
  const list = tables.events[0].id;
  for (const [name, into = name] of SCHOOLS) {
    const folded = foldedThen(name);
    const words = folded.replace(/['’]/g, "").match(/\p{L}+/gu);
    const canonical = { canonical_name: into, canonical_folded: foldedThen(into) };
    tables.schools.push({ list, folded, name, words: ` ${words.join(" ")}`, ...canonical });
    tables.school_words.push(...words.map((word) => ({ list, word, folded })));
  }
  const [ada, bo] = tables.registrations.filter(({ form }) => form === "mlh");
  for (const [row, given] of [
    [ada, { lastName: "O’Brien", school: CURLY }],
    [bo, { lastName: "عُمَر", school: "Lycée «Étoile»" }],
  ]) {
    const folded = Object.entries(given).map(([key, text]) => [key, foldedThen(text)]);
    row.answers = JSON.stringify({ ...JSON.parse(row.answers), ...given });
    row.folded_answers = JSON.stringify({
      ...JSON.parse(row.folded_answers),
      ...Object.fromEntries(folded),
    });
  }
  tables.saved_filters[0].filter = JSON.stringify({
    field: "answers.school",
    op: "eq",
    value: CURLY,
  });
  return { fixture, list, ada, bo, savedFilter: tables.saved_filters[0].name };
}

it("folds again what 0.1.0 stored: the commonest at once, and the rest by cron", async () => {
  const { fixture, list, ada, bo, savedFilter } = databaseOfThen();
  await upgrade(fixture, MIGRATIONS);
  setClock(fixture.madeAt);
  const login = { email: "admin@example.com", password: fixture.held.password };
  const organizer = client((await ok(stranger.post("/api/v1/auth/login", login))).accessToken);
  const event = { id: list, url: "/api/v1/events/kept", organizer };
  const found = async (body) =>
    (await ok(organizer.post(`${event.url}/registrations/search`, body))).items.map(({ id }) => id);
  const suggested = async (q) =>
    (await ok(stranger.get(`${event.url}/schools?q=${q}`))).items.map(({ name }) => name);
  async function storedAs(prefix, typed) {
    const rows = typed.map((school, index) => `${prefix}${index}@example.com,${school}`);
    await importFile(event, ["Email,School", ...rows].join("\n"));
    const stored = await answersAt(event);
    return typed.map((_, index) => stored[`${prefix}${index}@example.com`].school);
  }

  expect(await found({ filter: { text: "O'Brien" } })).toEqual([ada.id]);
  expect(await suggested("east")).toEqual(["Maple University – East"]);
  expect(await storedAs("early", ["Maple University - East", "Queens College"])).toEqual([
    "Maple University – East",
    "Queen’s College",
  ]);

  await runCron();
  await runCron();
  const rows = async (table) => (await env.DB.prepare(`select * from ${table}`).all()).results;
  expect(await rows("refolding")).toEqual([]);
  expect(await found({ filter: { text: "عمر" } })).toEqual([bo.id]);
  expect(await found({ savedFilter })).toEqual([ada.id]);
  expect(await suggested("king")).toEqual([STRAIGHT]);
  expect(await suggested("college hawaii")).toEqual(["Hawaiʻi College"]);
  expect(
    await storedAs("late", [CURLY, "KHU", "Queen's College", "Bishop's", "Lycee Etoile"]),
  ).toEqual([STRAIGHT, STRAIGHT, "Queen’s College", "Maple University – East", "Lycée «Étoile»"]);
  for (const { answers, folded_answers } of await rows("registrations")) {
    expect(JSON.parse(folded_answers)).toEqual(storedAnswers(JSON.parse(answers)).foldedAnswers);
  }
  const keys = (await rows("schools")).map(({ folded }) => folded);
  expect(keys.filter((key) => /[^ -~]/.test(key))).toEqual([]);
  expect((await rows("school_words")).filter(({ folded }) => !keys.includes(folded))).toEqual([]);
});
