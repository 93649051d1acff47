import { describe, expect, it } from "vitest";
import { csvLine } from "../../src/core/kernel/tabular/write.ts";
import { eventWithForm, faults, mine, save } from "../support/applying.ts";
import { applicant, newEvent, person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { answersAt, exported, importFile } from "../transfer/helpers.ts";

const NOTHING = undefined;
const REFUSED = Symbol("refused");

const emailOf = (index) => `p${String(index).padStart(3, "0")}@example.com`;

/** One row for each cell. Cells are quoted by hand, since the writer would defuse "+44". */
function fileOf(header, cells) {
  const rows = cells.map((cell, index) => `${emailOf(index)},"${cell.replaceAll('"', '""')}"\n`);
  return csvLine(["Email", header]) + rows.join("");
}

/** Imports each case's cell under one header, and pairs it with what `pick` finds of its answers. */
async function imported(event, header, cases, pick) {
  const cells = cases.map(([cell]) => cell);
  await importFile(event, fileOf(header, cells));
  const stored = await answersAt(event);
  return cells.map((cell, index) => [
    cell,
    stored[emailOf(index)] ? pick(stored[emailOf(index)]) : REFUSED,
  ]);
}

/** Each case is what is typed and what is stored, which must be the same by form and by file. */
async function expectReadings(question, cases) {
  const keys = cases.map((_, index) => `q${index}`);
  const event = await eventWithForm({ questions: keys.map((key) => ({ ...question, key })) });
  const hacker = await person();
  const typed = keys.map((key, index) => [key, cases[index][0]]);
  const errors = await faults(save(hacker, event, Object.fromEntries(typed)));
  const taken = typed.filter(([key]) => !errors[`answers.${key}`]);
  const { answers } = await ok(save(hacker, event, Object.fromEntries(taken)));
  const byForm = typed.map(([key, text]) => [
    text,
    errors[`answers.${key}`] ? REFUSED : answers[key],
  ]);
  expect(byForm).toEqual(cases);
  expect(await imported(event, "q0", cases, ({ q0 }) => q0)).toEqual(cases);
}

const all = (texts, result) => texts.map((text) => [text, result]);

describe("by form and by file alike", () => {
  it("a country is any of its names and codes, and a blank is none", () =>
    expectReadings({ type: "country" }, [
      ...all(["N/A", "n/a", "#N/A", "n.a.", "N / A", "(none)", "—", "Ｎ／Ａ", "null"], NOTHING),
      ...all(["NA", "Namibia", "NAM"], "NA"),
      ...all(["Korea, Republic of", "Korea (the Republic of)", "대한민국", "KOR"], "KR"),
      ...all(["Korea (the Democratic People’s Republic of)", "Democratic Republic of Korea"], "KP"),
      ...all(["United Kingdom of Great Britain and Northern Ireland", "U.K.", "Scotland"], "GB"),
      ...all(["United States of America (the)", "États-Unis", "美国", "840"], "US"),
      ...all(["CAN", "can", "Canada (CA)", "🇨🇦", "🇨🇦 Canada"], "CA"),
      ...all(["Deutschland", "Federal Republic of Germany", "Deutschland / Germany"], "DE"),
      ["Bolivia (Plurinational State of)", "BO"],
      ["Congo, The Democratic Republic of the", "CD"],
      ["Congo (the)", "CG"],
      ["Republic of China", "TW"],
      ["Sverige", "SE"],
      ["ไทย", "TH"],
      ["no", "NO"],
      ...all(["Canada / France", "Republic", "XYZ", "N-A"], REFUSED),
    ]));

  it("a phone number keeps its layout, in ASCII", () =>
    expectReadings({ type: "phone" }, [
      ["(+44) 20 7946 0000", "(+44) 20 7946 0000"],
      ["\u202a+1 (416) 555-0100\u202c", "+1 (416) 555-0100"],
      ...all(["416\u2011555\u20110100", "416–555–0100", "tel:416-555-0100"], "416-555-0100"),
      ...all(["０９０－５５５５－０１００", "090ー5555ー0100"], "090-5555-0100"),
      ...all(["٠٥٠ ٥٥٥ ٠١٠٠", "۰۵۰ ۵۵۵ ۰۱۰۰", "०५०\u00a0५५५\u00a0०१००"], "050 555 0100"),
      ["416 555 0100, extension 12", "416 555 0100, extension 12"],
      ["416 555 0100 #12", "416 555 0100 #12"],
      ...all(["N/A", "none", "-"], NOTHING),
      ...all(["call me", "1234", "4.16555E+09", "416+555+0100"], REFUSED),
    ]));

  it("a link is a web page, which an email address is not", () =>
    expectReadings({ type: "url" }, [
      ...all(["ana@example.com", "mailto:ana@example.com", "https://ana@example.com"], REFUSED),
      ...all(["@ana.dev", "ana＠example.com", "ana:secret@example.com", "my site"], REFUSED),
      ["example.com/@ana", "https://example.com/@ana"],
      ["https://ana@example.com/ana/site.git", "https://ana@example.com/ana/site.git"],
      ...all(
        ["<https://example.com/a>", "https//example.com/a", "ｅｘａｍｐｌｅ．ｃｏｍ／a"],
        "https://example.com/a",
      ),
      ["https://https://example.com\u200b", "https://example.com"],
      ["example.com/wiki/A–B", "https://example.com/wiki/A–B"],
      ["пример.рф", "https://пример.рф"],
      ...all(["N/A", "n.a.", "I don’t have one"], NOTHING),
    ]));

  it("an email address may come with a name or from a wide keyboard", () =>
    expectReadings({ type: "email" }, [
      ...all(
        ["Pat Lee <Pat@example.com>", "mailto:pat@example.com", "pat＠example.com\u200e"],
        "pat@example.com",
      ),
      ["o’neill@example.com", "o'neill@example.com"],
      ["pat@example.com, kim@example.com", REFUSED],
      ["n/a", NOTHING],
    ]));

  it("a date is taken in any form that has one meaning", () =>
    expectReadings({ type: "date" }, [
      ...all(
        ["3 April 2005", "2005/4/3", "2005年4月3日", "3 de abril de 2005", "２００５－０４－０３"],
        "2005-04-03",
      ),
      ["mar. 5 avril 2005", "2005-04-05"],
      ["2031-01-01", "2031-01-01"],
      ...all(["0011-04-03", "0205-04-03", "20055-04-03", "03/04/2005"], REFUSED),
      ["TBD", NOTHING],
    ]));

  it("a shirt is known by its size, whatever its cut", () =>
    expectReadings({ type: "choice", choices: ["S", "M", "XL", "XXL"] }, [
      ...all(["Unisex - M", "Medium (M)", "M (unisex)", "Adult Medium", "Ｍ"], "M"),
      ...all(["Women’s – S", "small"], "S"),
      ...all(["Unisex - 2XL", "XX-Large"], "XXL"),
      ...all(["N/A", "-", "none"], NOTHING),
      ...all(["Youth M", "M/L", "XS"], REFUSED),
    ]));

  it("a blank that is among the choices is that choice", () =>
    expectReadings({ type: "choice", choices: ["None", "N/A", "Women's M", "Men's M"] }, [
      ["none", "None"],
      ["n/a", "N/A"],
      ["Men’s M", "Men's M"],
      ["M", REFUSED],
    ]));

  it("a diet of none is no diet, unless an answer is required", async () => {
    const diet = { type: "choices", choices: ["Vegan", "Gluten-free"], allowOther: true };
    await expectReadings(diet, [
      ...all(["None", "N/A", "no", "No dietary restrictions.", "なし", "없음"], NOTHING),
      ["No pork", ["No pork"]],
      ["gluten‑FREE", ["Gluten-free"]],
    ]);
    await expectReadings({ ...diet, submit: { required: true } }, [["None", ["None"]]]);
  });

  it("words are counted in scripts without spaces", () =>
    expectReadings({ type: "longText", save: { minWords: 6, maxWords: 60 } }, [
      ...[
        "我想参加这次黑客马拉松，因为我喜欢和朋友一起做项目，也想学习新的技术。",
        "私は友達と一緒に新しいアプリを作りたいので、参加したいです。",
        "ฉันอยากเข้าร่วมงานนี้เพราะชอบสร้างโปรแกรมกับเพื่อน",
      ].map((essay) => [essay, essay]),
      ...all(["我喜欢编程。", "我喜欢和朋友一起做项目。".repeat(20)], REFUSED),
      ["A well-known state-of-the-art tool", REFUSED],
    ]));
});

describe("in a file", () => {
  it("a full name is split before the last name and its particles", async () => {
    const cases = [
      ["Ana Lee, PhD", ["Ana", "Lee, PhD"]],
      ["Bo Ng Jr.", ["Bo", "Ng Jr."]],
      ["Cy\u00a0Ode", ["Cy", "Ode"]],
      ["Dr. Ana Lee, MD, MPH", ["Ana", "Lee, MD, MPH"]],
      ["Bo Ng, III", ["Bo", "Ng, III"]],
      ["Ng, Bo, Jr.", ["Bo", "Ng, Jr."]],
      ["Ng Jr., Bo", ["Bo", "Ng Jr."]],
      ["García López, María José", ["María José", "García López"]],
      ["van Dam, AJ", ["AJ", "van Dam"]],
      ["Rahman, Md", ["Md", "Rahman"]],
      ["Ada King Lovelace", ["Ada King", "Lovelace"]],
      ["Ana de la Cruz", ["Ana", "de la Cruz"]],
      ["Van Tran", ["Van", "Tran"]],
      ["Thi Van Anh Nguyễn", ["Thi Van Anh", "Nguyễn"]],
      ["Minh Van Pham", ["Minh Van", "Pham"]],
      ["Ana Van Dyke", ["Ana", "Van Dyke"]],
      ["LI WEI MA", ["LI WEI", "MA"]],
      ["DUPONT Jean-Luc", ["Jean-Luc", "DUPONT"]],
      ["Kim Ode (she/her)", ["Kim", "Ode (she/her)"]],
      ["Kim Ode - she/her", ["Kim", "Ode - she/her"]],
      ["Kim Ode They/Them", ["Kim", "Ode They/Them"]],
      ["Kim Ode 🎉", ["Kim", "Ode 🎉"]],
      ["Ana Lee MD", ["Ana", "Lee MD"]],
      ["田中\u3000太郎", ["太郎", "田中"]],
      ["李明", ["李明", NOTHING]],
      ["Sukarno", ["Sukarno", NOTHING]],
    ];
    const names = ({ firstName, lastName }) => [firstName, lastName];
    expect(await imported(await newEvent(), "Name", cases, names)).toEqual(cases);
  });

  it("a mark for no last name is none, and a name that looks like a blank is kept", async () => {
    const cases = [
      ...all(["N/A", "-", "."], NOTHING),
      ...["Na", "Null", "Nan"].map((name) => [name, name]),
    ];
    const pick = ({ lastName }) => lastName;
    expect(await imported(await newEvent(), "Last name", cases, pick)).toEqual(cases);
  });

  it("a list is not split inside brackets", async () => {
    const cases = [
      ["Allergies (peanuts, sesame)", ["Allergies (peanuts, sesame)"]],
      ["Vegan, Nuts [cashew; pecan], Halal", ["Vegan", "Nuts [cashew; pecan]", "Halal"]],
      [
        "Fruit (kiwi (gold, green), mango); Kosher",
        ["Fruit (kiwi (gold, green), mango)", "Kosher"],
      ],
      ["アレルギー（卵、乳）、Halal", ["アレルギー（卵、乳）", "Halal"]],
      ["gluten free, Coeliac", ["Gluten-free", "Celiac Disease"]],
      ["No soy :(, Vegan", ["No soy :(", "Vegan"]],
    ];
    const pick = ({ dietaryRestrictions }) => dietaryRestrictions;
    expect(await imported(await newEvent(), "Dietary restrictions", cases, pick)).toEqual(cases);
  });

  it("MyMLH's levels of study are known", async () => {
    const cases = [
      ["University (Undergraduate)", "Undergraduate (three years or more)"],
      ["University (Master's / Doctoral)", "Graduate"],
      ["High School / Secondary School", "Secondary school"],
      ["Elementary / Middle School / Primary School", "Below secondary school"],
      ["Not Currently a Student", "Not a student"],
      ["I'm not currently a student", "Not a student"],
    ];
    const pick = ({ levelOfStudy }) => levelOfStudy;
    expect(await imported(await newEvent(), "level_of_study", cases, pick)).toEqual(cases);
  });

  it("a time is in the zone that it names, or else in the event's", async () => {
    const cells = [
      "2026/02/03 9:15:22 PM PST",
      "2026/02/04 10:45:22 AM GMT+5:30",
      "2026/02/04 午後2:15:22 JST",
      "2026-02-04 06:15:22 CET",
      "2026-02-03 21:15:22 America/Los_Angeles",
      "Tue Feb 03 2026 21:15:22 GMT-0800 (Pacific Standard Time)",
      "Feb 3, 2026 at 9:15:22 p.m. PT",
      "2026-02-04 00:15:22",
      "46057.0106713",
      "1770182122",
    ];
    const event = await newEvent({ timeZone: "America/Toronto" });
    await importFile(event, fileOf("Timestamp", cells));
    const times = (await exported(event)).map(({ submittedAt }, index) => [
      cells[index],
      submittedAt,
    ]);
    expect(times).toEqual(all(cells, "2026-02-04T05:15:22.000Z"));
  });

  it("a time near a change of the clocks is right, and an unknown zone is reported", async () => {
    const event = await newEvent({ timeZone: "America/Toronto" });
    const cells = [
      "2025-03-09 01:30",
      "2025-03-09 03:30",
      "2025-11-02 01:30",
      "2025-11-02 02:30 XYZ",
    ];
    const { warnings } = await importFile(event, fileOf("Timestamp", cells));
    expect((await exported(event)).map(({ submittedAt }) => submittedAt)).toEqual([
      "2025-03-09T06:30:00.000Z",
      "2025-03-09T07:30:00.000Z",
      "2025-11-02T05:30:00.000Z",
      "2025-11-02T07:30:00.000Z",
    ]);
    expect(JSON.stringify(warnings)).toContain("The time zone XYZ is not known");
  });

  it("a zone's name with several meanings has the event's own", async () => {
    const event = await newEvent({ timeZone: "Asia/Shanghai" });
    await importFile(event, fileOf("Timestamp", ["2026/02/04 1:15 PM CST"]));
    expect(await exported(event)).toMatchObject([{ submittedAt: "2026-02-04T05:15:00.000Z" }]);
  });
});

describe("a trial form", () => {
  const TRIAL = {
    questions: [
      { key: "age", type: "integer" },
      { key: "dateOfBirth", type: "date" },
      { key: "guardianName" },
      { key: "guardianEmail", type: "email" },
      { key: "travel", type: "choice", choices: ["Bus", "Car"] },
      {
        key: "stop",
        type: "choice",
        choices: ["North", "South"],
        askIf: { question: "travel", is: "oneOf", value: ["Bus"] },
      },
      { key: "bench", askIf: { question: "stop", is: "answered" } },
      { key: "permit", askIf: { question: "age", is: "below", value: 21 } },
      { key: "site", type: "url" },
    ],
  };
  const submit = (who, event, answers) => who.post(`${mine(event)}/submit`, { answers });

  it("refuses a date of birth that nobody has", async () => {
    const [event, hacker] = [await eventWithForm(TRIAL), await person()];
    const nextYear = `${new Date().getUTCFullYear() + 1}-06-01`;
    for (const dateOfBirth of ["0011-04-03", "1011-04-03", "1899-12-31", "2131-01-01", nextYear]) {
      const errors = await faults(submit(hacker, event, { age: 20, dateOfBirth }));
      expect(Object.keys(errors), dateOfBirth).toEqual(["answers.dateOfBirth"]);
    }
  });

  it("lets the holder of an answer that is now refused save others, and knows a minor", async () => {
    const event = await eventWithForm({ ...TRIAL, lockOnSubmit: false });
    const held = { age: 15, dateOfBirth: "0011-04-03", site: "https://ana@example.com" };
    const hacker = await person();
    await applicant(event, { who: hacker, form: "custom", answers: held });
    const saved = await ok(save(hacker, event, { ...held, travel: "Car" }));
    expect(saved).toMatchObject({ minor: true, answers: { ...held, travel: "Car" } });
    const filter = { field: "minor", op: "eq", value: true };
    expect(await exported(event, { filter: JSON.stringify(filter) })).toHaveLength(1);
  });

  it.each([
    [{ travel: "Bus", stop: "North" }, { travel: "Car" }],
    [{ travel: "Bus", stop: "North", bench: "North" }, { travel: null }],
    [{ age: 19, permit: "North" }, { age: 25 }],
  ])("neither counts nor exports %j after %j", async (first, second) => {
    const [event, hacker] = [await eventWithForm(TRIAL), await person()];
    await ok(hacker.patch(mine(event), { answers: first }));
    const submitted = await ok(submit(hacker, event, second));
    const statistics = await ok(event.organizer.get(`${event.url}/statistics`));
    expect(JSON.stringify([submitted, await exported(event)])).not.toContain("North");
    expect(JSON.stringify(statistics)).not.toMatch(/"North"[^}]*"count":[1-9]/);
  });
});
