import { beforeAll, describe, expect, it } from "vitest";
import { newEvent } from "../support/fixtures.ts";
import { outcome } from "../support/http.ts";
import { xlsxOf } from "../tabular/xlsx-files.ts";
import {
  addQuestions,
  answersAt,
  DATE_OF_BIRTH,
  exported,
  importFile,
  sendImport,
} from "./helpers.ts";

const CLEAN = `email,firstName,age,dateOfBirth,codeOfConduct,motivation,shirtSize
zoe@example.com,Zoë,21,2005-04-03,true,"Robots, and
€5 boards",M
rene@example.com,René,22,2004-12-25,false,,
`;

const ANSWERS = {
  "zoe@example.com": {
    firstName: "Zoë",
    age: 21,
    dateOfBirth: "2005-04-03",
    codeOfConduct: true,
    motivation: "Robots, and\n€5 boards",
    shirtSize: "M",
  },
  "rene@example.com": {
    firstName: "René",
    age: 22,
    dateOfBirth: "2004-12-25",
    codeOfConduct: false,
  },
};

const delimited = (delimiter) => CLEAN.replace(/,(?! and)/g, delimiter);
const dated = (first, second) => CLEAN.replace("2005-04-03", first).replace("2004-12-25", second);

const FORMS = {
  "a clean file": CLEAN,
  "a byte-order mark": `\ufeff${CLEAN}`,
  "UTF-16": Buffer.from(`\ufeff${delimited("\t")}`, "utf16le"),
  "big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
  "Windows-1252": Buffer.from(CLEAN.replace("€", "\x80"), "latin1"),
  semicolons: delimited(";"),
  "Excel's sep= line": `sep=;\n${delimited(";")}`,
  tabs: delimited("\t"),
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  CR: CLEAN.replaceAll("\n", "\r"),
  "a title above the header": `Applicants, spring\nEmail,see below\n\n${CLEAN}`,
  "empty and ragged rows": CLEAN.replace(",M\n", ",M,,\n\n,,,\n").replace("false,,", "false"),
  "stray spaces": delimited(" , "),
  "other headers": CLEAN.replace(
    /.*/,
    " E-MAIL ,first_name,AGE,DOB,Code of Conduct,Motivation,T-shirt",
  ),
  "yes and no": CLEAN.replace("true", "Yes").replace("false", "no"),
  "1 and 0": CLEAN.replace("true", "1").replace("false", "0"),
  "day-first dates": dated("03/04/2005", "25/12/2004"),
  "month-first dates": dated("4/3/05", "12/25/04"),
  "dates in words": dated("3 Apr 2005", '"December 25, 2004"'),
  xlsx: xlsxOf([
    ["Applicants"],
    CLEAN.split("\n")[0].split(","),
    ["zoe@example.com", "Zoë", 21, new Date("2005-04-03"), true, "Robots, and\n€5 boards", "M"],
    ["rene@example.com", "René", 22, new Date("2004-12-25"), false, "", ""],
  ]),
};

async function eventAskingBirthdays() {
  const event = await newEvent({ timeZone: "America/Toronto" });
  await addQuestions(event, DATE_OF_BIRTH);
  return event;
}

describe("the forms of a file", () => {
  it.each(Object.entries(FORMS))("gives the same answers for %s", async (_, file) => {
    const event = await eventAskingBirthdays();
    expect((await importFile(event, file)).errors).toEqual([]);
    expect(await answersAt(event)).toEqual(ANSWERS);
  });

  it("names the option that settles a date which its column leaves open", async () => {
    const event = await eventAskingBirthdays();
    const file = dated("03/04/2005", "05/05/2004");
    const { errors, counts } = await importFile(event, file);
    expect(counts).toMatchObject({ created: 1, failed: 1 });
    expect(errors).toMatchObject([{ line: 2, column: "dateOfBirth", code: "ambiguous_date" }]);
    expect(errors[0].message).toContain("dateOrder=dmy for 2005-04-03");
    await importFile(event, file, { dateOrder: "mdy" });
    expect((await answersAt(event))["zoe@example.com"].dateOfBirth).toBe("2005-03-04");
  });

  it("reads a Google Forms export", async () => {
    const event = await eventAskingBirthdays();
    const { mapping } = await importFile(
      event,
      `Timestamp,Email Address,Full name,What school do you attend?,T-shirt size,Any dietary restrictions?,Level of Study,MLH Code of Conduct,Favourite colour
1/25/2026 14:03:11,ada@example.com,Ada King Example,Example University,Medium,"Vegan, halal, no celery",Undergraduate University (3+ year),I have read and agree to it,red`,
    );
    expect(mapping.at(-1)).toEqual({ header: "Favourite colour", field: null });
    expect(await exported(event)).toMatchObject([
      {
        firstName: "Ada King",
        lastName: "Example",
        school: "Example University",
        shirtSize: "M",
        dietaryRestrictions: ["Vegan", "Halal", "no celery"],
        levelOfStudy: "Undergraduate (three years or more)",
        codeOfConduct: true,
        submittedAt: "2026-01-25T19:03:11.000Z",
      },
    ]);
  });

  it("reads a Typeform export, which has a column for each choice", async () => {
    const event = await eventAskingBirthdays();
    await importFile(
      event,
      `#,What's your *first name*?,What is your email address?,Phone number,Vegan,Halal,Kosher,I accept the code of conduct,Start Date (UTC),Submit Date (UTC),Network ID
a1b2,Ada,ada@example.com,'+14165550100,Vegan,,Kosher,1,2026-01-05 10:00:00,2026-01-05 10:04:00,c3d4`,
    );
    expect(await exported(event)).toMatchObject([
      {
        firstName: "Ada",
        phone: "+14165550100",
        dietaryRestrictions: ["Vegan", "Kosher"],
        codeOfConduct: true,
        submittedAt: "2026-01-05T10:04:00.000Z",
      },
    ]);
  });
});

describe("a file that cannot be read", () => {
  let event: unknown;
  beforeAll(async () => {
    event = await newEvent();
  });

  it.each([
    ["is empty", "", "400 unreadable_file"],
    ["has no addresses", "name,age\nAda,20", "400 unreadable_file"],
    ["breaks off", `${CLEAN}last@example.com,"Unclosed`, "400 unreadable_file"],
    [
      "is an old Excel file",
      Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1, 0),
      "415 unsupported_table",
    ],
    ["is a PDF", "%PDF-1.7\n", "415 unsupported_table"],
    ["is over 20 MB", new Uint8Array(20_000_001), "413 body_too_large"],
  ])("is refused whole if it %s", async (_, file, refusal) => {
    expect(await outcome(sendImport(event, file))).toBe(refusal);
    expect(await answersAt(event)).toEqual({});
  });
});
