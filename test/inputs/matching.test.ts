import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { searchPeople } from "../../src/console/pages/door/roster.ts";
import { search, term } from "../search/support.ts";
import { changeForm, save, withQuestion } from "../support/applying.ts";
import { applicant, CONFIRMED, newEvent, person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { answersAt, importFile } from "../transfer/helpers.ts";

const PEOPLE = {
  sinead: { firstName: "Sinead", lastName: "O’Brien", phone: "(416) 555-0142" },
  liam: { firstName: "Liam", lastName: "O'Neill", phone: "+44 7700 900123" },
  john: { firstName: "John", lastName: "Doe", phone: "07700 900456", major: "B.A. in .NET 3.5" },
  ming: { firstName: "明", lastName: "李", major: "Networks in Cuba, 35" },
  minsu: { firstName: "민수", lastName: "김", school: "St. Mary’s University – East" },
  mary: { firstName: "Mary‑Jane", lastName: "De Souza", major: "C++" },
  omar: { firstName: "عُمَر", lastName: "Ｄ´Ａｒｃｙ", phone: "516-555-0142" },
};

const BY_NAME = {
  sinead: ["O'Brien", "OBrien", "o brien", "O`Brien, Sinead", "(o’bri"],
  liam: ["O’Neill", "OʼNeill", "\u202aLiam\u202c"],
  john: ["Doe, John", "doe,john", "ＪＯＨＮ", '"John Doe" <john@people.example>'],
  ming: ["李明", "李 明", "明李"],
  minsu: ["김민수"],
  mary: ["Mary Jane", "Mary-Jane", "MaryJane DeSouza", "de–souza"],
  omar: ["عمر", "D'Arcy"],
};

const BY_PHONE = {
  sinead: ["4165550142", "416.555.0142", "+1 416 555 0142", "４１６５５５０１４２"],
  liam: ["07700 900123", "00447700900123"],
  john: ["+44 (0)7700 900456", "john 7700900456"],
};

let event: Awaited<ReturnType<typeof newEvent>>;
let volunteer: Awaited<ReturnType<typeof person>>;

const names = (people) => people.map(({ email }) => email.split("@")[0]).sort();
const listed = async (who, path, q) =>
  (await ok(who.get(`${event.url}/${path}?${new URLSearchParams({ q })}`))).items;
const roster = async () => (await ok(volunteer.get(`${event.url}/roster`))).items;

async function expectToFind(searches, find, expected = (name) => [name]) {
  for (const [name, texts] of Object.entries(searches)) {
    for (const text of texts) expect(names(await find(text)), text).toEqual(expected(name));
  }
}

beforeAll(async () => {
  event = await newEvent();
  volunteer = await person({ role: "volunteer", event });
  for (const [name, given] of Object.entries(PEOPLE)) {
    const answers = { phone: "000 000", ...given };
    await applicant(event, { ...CONFIRMED, email: `${name}@people.example`, answers });
  }
});

describe("a person is found however their name is typed", () => {
  it("in the list", () =>
    expectToFind(BY_NAME, (text) => listed(event.organizer, "registrations", text)));

  it("at the door", () => expectToFind(BY_NAME, (text) => listed(volunteer, "attendees", text)));

  it("on a scanner's own roster", async () => {
    const people = await roster();
    await expectToFind(BY_NAME, (text) => searchPeople(people, text));
  });

  it("alike with and without a connection", async () => {
    const people = await roster();
    const piece = fc.constantFrom(..."oO'’-., \"&()李明김ea1", "de", "mary", "jane", "brien", "@p");
    const typed = fc.array(piece, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(""));
    for (const text of fc.sample(typed, { numRuns: 80, seed: 1 }).filter((one) => one.trim())) {
      const online = names(await listed(volunteer, "attendees", text));
      expect(names(searchPeople(people, text)), text).toEqual(online);
    }
  });
});

describe("a phone number's digits", () => {
  it.each(["registrations", "attendees"])("find its owner for staff, in %s", (path) =>
    expectToFind(BY_PHONE, (text) => listed(event.organizer, path, text)),
  );

  it.each(["registrations", "attendees"])("find nobody for a volunteer, in %s", (path) =>
    expectToFind(
      BY_PHONE,
      (text) => listed(volunteer, path, text),
      () => [],
    ),
  );

  it("find its owner at the door once the form shows it there", async () => {
    const read = ["applicant", "staff", "door"];
    await ok(changeForm(event, withQuestion("phone", { read }), { key: "mlh" }));
    const people = await roster();
    await expectToFind(BY_PHONE, (text) => listed(volunteer, "attendees", text));
    await expectToFind(BY_PHONE, (text) => searchPeople(people, text));
  });
});

it.each([
  ["lastName", "o'brien", ["sinead"]],
  ["firstName", "mary jane", ["mary"]],
  ["school", "St Marys University, East", ["minsu"]],
  ["phone", "4165550142", ["sinead"]],
  ["major", "c++", ["mary"]],
  ["major", "B.A.", ["john"]],
  ["major", ".NET", ["john"]],
  ["major", "3.5", ["john"]],
  ["major", ",", ["ming"]],
  ["major", " ", ["john", "mary", "ming"]],
])("%s contains %j for %j alone", async (key, text, expected) => {
  const filter = term(`answers.${key}`, "contains", text);
  expect(names((await ok(search(event.organizer, event, { filter }))).items)).toEqual(expected);
});

describe("a school's answer", () => {
  const LISTED = ["King's Hill University", "Maple University – East", "St. Anne’s A&M"];
  const upload = (at, raw) => ok(at.organizer.post(`${at.url}/schools/import`, undefined, { raw }));

  it("takes the list's spelling, whatever its punctuation", async () => {
    const at = await newEvent();
    await upload(at, LISTED.join("\n"));
    const typed = [
      ["King’s Hill University", "Kings Hill University", "ＫＩＮＧ´Ｓ Hill University"],
      ["Maple University - East", "Maple University—East", "Maple University, East"],
      ["St Annes A & M", "st. anne`s a and m", "St. Anne's A&M."],
    ];
    const rows = typed.flat().map((school, index) => `p${index}@schools.example,"${school}"`);
    await importFile(at, ["Email,School", ...rows].join("\n"));
    const stored = await answersAt(at);
    const hacker = await person();
    for (const [index, school] of typed.flat().entries()) {
      const expected = LISTED[Math.floor(index / 3)];
      expect(stored[`p${index}@schools.example`].school).toBe(expected);
      expect((await ok(save(hacker, at, { school }))).answers.school).toBe(expected);
    }
    expect(await upload(at, typed.flat().join("\n"))).toMatchObject({ created: 0, unchanged: 3 });
  });

  it("follows a merge that changes only the punctuation", async () => {
    const [at, hacker] = [await newEvent(), await person()];
    await upload(at, "St Marys College");
    await ok(save(hacker, at, { school: "St. Mary’s College" }));
    const merge = { from: "St Marys College", into: "St. Mary's College" };
    expect(await ok(at.organizer.post(`${at.url}/schools/merge`, merge))).toMatchObject({
      answers: 1,
    });
    const saved = await ok(save(hacker, at, { school: "St. Marys College" }));
    expect(saved.answers.school).toBe(merge.into);
  });
});
