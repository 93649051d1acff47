// Files as other tools export them, through the import.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { newEvent } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { bookOf, workbookOf } from "../tabular/xlsx-files.ts";
import { answersAt, exported, importFile, sendImport } from "../transfer/helpers.ts";

const TORONTO = { timeZone: "America/Toronto" };

async function imported(file, query, fields) {
  const event = await newEvent({ ...TORONTO, ...fields });
  const report = await importFile(event, file, query);
  return { event, report, answers: await answersAt(event) };
}

const ANA = "ana@example.com";
const BO = "bo@example.com";

describe("a column about someone else", () => {
  const KIM = { firstName: "Kim", lastName: "Young", phone: "416 555 0100" };
  const [own, theirs] = ["Kim Young,kim@example.com,416 555 0100", "pat@example.com,416 555 0199"];
  const GUARDIAN = { guardianEmail: "pat@example.com", guardianPhone: "416 555 0199" };

  it.each([
    ["Email (parent),Phone (parent)", GUARDIAN],
    ["Email [Parent/Guardian],Parent's cell phone", GUARDIAN],
    ["E-mail (of your mother or father),Phone (guardian)", GUARDIAN],
    ["Email (teammate 1),Phone (emergency contact)", {}],
    ["Buyer Email,Phone number (ICE)", {}],
    ["Email (imam),Phone (landlord)", {}],
  ])("is never the applicant's: %s", async (headers, more) => {
    const ours = "Full name,Student email,Mobile number";
    for (const file of [
      `${ours},${headers}\n${own},${theirs}`,
      `${headers},${ours}\n${theirs},${own}`,
    ]) {
      expect((await imported(file)).answers).toEqual({ "kim@example.com": { ...KIM, ...more } });
    }
  });

  it("does not stand in for a column that the file lacks", async () => {
    const file = `Email,Name (teammate),Phone (emergency),School (Friend's)\n${ANA},Bo Ng,416 555 0199,Elm`;
    expect((await imported(file)).answers).toEqual({ [ANA]: {} });
    const refused = await sendImport(await newEvent(), `Name,Email (parent)\nKim,${ANA}`);
    expect(refused.body.code).toBe("unreadable_file");
  });

  it("is told from one that only mentions them", async () => {
    const file = `Email (not your parent's),Phone (so teammates can reach you)\n${ANA},416 555 0100`;
    expect((await imported(file)).answers).toEqual({ [ANA]: { phone: "416 555 0100" } });
  });

  it.each([
    ["Name,Parent name,Email,Phone", `Kim,Pat,${ANA},4165550199`, ["Email", "Phone"]],
    [
      "Email,Emergency contact,Relationship,Phone number",
      `${ANA},Pat,,4165550199`,
      ["Phone number"],
    ],
    ["Parent name,Your email,Phone", `Pat,${ANA},4165550199`, []],
    ["Email,Parent phone,Phone", `${ANA},4165550199,4165550100`, []],
  ])("is asked about where only its place shows it: %s", async (headers, row, asked) => {
    const { report, event } = await imported(`${headers}\n${row}`, { dryRun: true });
    expect(report.doubts.map(({ code, message }) => [code, message.split('"')[1]])).toEqual(
      asked.map((header) => ["someoneElse", header]),
    );
    const yes = Object.assign(
      {},
      ...report.doubts.map(({ answers }) => answers[0].options.columns),
    );
    const query = { columns: JSON.stringify(yes) };
    expect((await importFile(event, `${headers}\n${row}`, query)).doubts).toEqual([]);
  });

  it("is told from the student's, on a form that a parent fills in", async () => {
    const file = `Parent Name,Parent Email,Student's Name,Student's Email,Child's age,Student status,Emergency Contact Phone Number
Pat Young,pat@example.com,Kim Young,kim@example.com,15,Pending,416 555 0199`;
    const { answers, report } = await imported(file);
    expect(answers).toEqual({
      "kim@example.com": {
        firstName: "Kim",
        lastName: "Young",
        age: 15,
        guardianName: "Pat Young",
        guardianEmail: "pat@example.com",
        emergencyContactPhone: "416 555 0199",
      },
    });
    expect(report.unused).toMatchObject([{ header: "Student status" }]);
  });

  it("is told from one that gives advice about them", async () => {
    const headers = [
      "Email (for reference)",
      "Phone (must be a parent's)",
      "Age (under 18s need a parent to sign)",
      "Accessibility needs (e.g. a carer)",
      "I agree to the Code of Conduct (a minor's guardian must also sign)",
      "I authorize MLH to send me emails with offers from their partners.",
    ];
    const file = `${headers}\n${ANA},416 555 0199,15,A ramp,Yes,Yes`;
    expect((await imported(file)).answers).toEqual({
      [ANA]: { age: 15, accessibilityNeeds: "A ramp", codeOfConduct: true, mlhEmails: true },
    });
  });

  it("may repeat the applicant's headers, on a form for teams", async () => {
    const file = `Name,Email,School,Name,Email,School\nAna Lee,${ANA},,Bo Ng,${BO},Elm College`;
    expect((await imported(file)).answers).toEqual({
      [ANA]: { firstName: "Ana", lastName: "Lee" },
    });
  });
});

describe("a row's status", () => {
  const two = (header, ana, bo) => `Email,${header}\n${ANA},${ana}\n${BO},${bo}`;

  it.each([
    [two("Status", "Cancelled", "Registered"), "withdrawn"],
    [two("approval_status", "declined", "approved"), "withdrawn"],
    [two("Attendee Status", "Not Attending", "Attending"), "withdrawn"],
    [two("Order Status", "Refunded", "Partially Refunded"), "withdrawn"],
    [two("Registration status", "CANCELED BY GUEST", "Checked In"), "withdrawn"],
    [two("approval_status", "invited", "approved"), "draft"],
    [two("Response Type", "partial", "completed"), "draft"],
    [two("approval_status", "waitlist", "approved"), "submitted"],
    [two("approval_status", "pending_approval", "approved"), "submitted"],
  ])("keeps Ana from a seat in %j", async (file, status) => {
    const { event, report } = await imported(file, {}, { admission: "open", seats: 5 });
    expect((await exported(event)).map((each) => each.status)).toEqual([status, "confirmed"]);
    expect((await ok(event.organizer.get(event.url))).seatsTaken).toBe(1);
    expect(report.warnings.filter(({ field }) => field === "status")).toMatchObject([
      { lines: [2] },
    ]);
  });

  it("is named in a warning where it is not known", async () => {
    const { report } = await imported(two("Status", "Purple", "Going"));
    expect(report.warnings).toContainEqual(
      expect.objectContaining({ code: "unknown_status", lines: [2] }),
    );
  });
});

describe("the columns of each tool", () => {
  const LEE = { firstName: "Ana", lastName: "Lee", email: ANA };

  it.each([
    [
      "Google Forms",
      "Timestamp,Username,Name",
      `2026/02/03 9:15:22 PM PST,${ANA},Ana Lee`,
      "02-04T05:15:22",
    ],
    [
      "Google Forms in German",
      "Zeitstempel,E-Mail-Adresse,Name",
      `13.02.2026 09:15:22,${ANA},Ana Lee`,
      "02-13T14:15:22",
    ],
    [
      "Luma",
      "api_id,name,first_name,last_name,email,created_at,approval_status",
      `gst-1,Ana Lee,Ana,Lee,${ANA},2026-10-01T10:00:00.000Z,approved`,
      "10-01T10:00:00",
    ],
    [
      "Eventbrite",
      "Order #,Order Date,First Name,Last Name,Email,Attendee Status",
      `1,2026-10-01 10:00:00-04:00,Ana,Lee,${ANA},Attending`,
      "10-01T14:00:00",
    ],
    [
      "Eventbrite, with a buyer",
      "Order date,Buyer first name,Buyer email,Attendee first name,Attendee last name,Attendee email",
      `2026-10-01 10:00:00,Pat,pat@example.com,Ana,Lee,${ANA}`,
      "10-01T14:00:00",
    ],
    [
      "Tally",
      "Submission ID,Respondent ID,Submitted at,Name,Email",
      `a,b,2026-10-01 10:00:00,Ana Lee,${ANA}`,
      "10-01T14:00:00",
    ],
    [
      "Typeform",
      "#,Name,Email,Start Date (UTC),Stage Date (UTC),Submit Date (UTC)",
      `a,Ana Lee,${ANA},2026-10-01 09:00:00,,2026-10-01 10:00:00`,
      "10-01T10:00:00",
    ],
    [
      "MyMLH",
      "id,email,updated_at,created_at,first_name,last_name",
      `7,${ANA},2026-11-01T10:00:00Z,2026-10-01T10:00:00Z,Ana,Lee`,
      "10-01T10:00:00",
    ],
  ])("give the person and the time: %s", async (_, header, row, time) => {
    const { event } = await imported(`${header}\n${row}`);
    expect(await exported(event)).toMatchObject([{ ...LEE, submittedAt: `2026-${time}.000Z` }]);
  });

  it("are read in the zone that the caller names, and a zone that is not known is reported", async () => {
    const file = `Timestamp,Email\n2026-02-03 09:00,${ANA}\n2026-02-03 09:00 QQT,${BO}`;
    const { event, report } = await imported(file, { timeZone: "Asia/Tokyo" });
    expect((await exported(event))[0].submittedAt).toBe("2026-02-03T00:00:00.000Z");
    expect(report.warnings).toContainEqual(
      expect.objectContaining({ code: "unknown_zone", lines: [3] }),
    );
  });

  it("prefer a column called Email to Username, and ask which holds the address", async () => {
    const { answers, report } = await imported(`Username,Email\n${BO},${ANA}`);
    expect(Object.keys(answers)).toEqual([ANA]);
    expect(report.doubts).toMatchObject([
      {
        code: "address",
        answers: [{ label: "Email" }, { options: { columns: { "#1": "email" } } }],
      },
    ]);
  });
});

describe("a question of several choices", () => {
  it.each([
    [
      "Vegetarian,Vegan,Halal,Other",
      "Vegetarian,,,Shellfish allergy",
      ["Vegetarian", "Shellfish allergy"],
    ],
    ["Vegan,Kosher,Other,Frontend,Other", ",,No celery,Frontend,Robots", ["No celery"]],
    ["Jain,Vegan,No pork,Halal,Other", "Jain,,No pork,,Kiwi", ["Jain", "No pork", "Kiwi"]],
    ["Vegan,Halal,Favourite colour,Other", "Vegan,,red,blue", ["Vegan"]],
    ["Diet (Vegan),Diet (Halal),Diet (Jain)", "false,true,true", ["Halal", "Jain"]],
    ["Diet,Diet (Vegan),Diet (Other)", '"Vegan, Kiwi",true,true', ["Vegan", "Kiwi"]],
    ["Dietary restrictions (optional)", "Vegan", ["Vegan"]],
    ["Dietary restrictions", "None", undefined],
  ])("is read from %s", async (headers, cells, diet) => {
    const { answers } = await imported(
      `#,Email,${headers},Submit Date (UTC)\na1,${ANA},${cells},2026-10-01`,
    );
    expect(answers[ANA].dietaryRestrictions).toEqual(diet);
  });

  it("has its Other where it is one column, as a question of one choice does", async () => {
    const file = `Email,School,Other,Diet,Other,Age,Other
${ANA},Other,Elm College,Vegan,Kiwi,20,x
${BO},,Oak School,,,,
cy@example.com,Maple University,,,,,`;
    const { answers, report } = await imported(file);
    expect(answers).toEqual({
      [ANA]: { school: "Elm College", dietaryRestrictions: ["Vegan", "Kiwi"], age: 20 },
      [BO]: { school: "Oak School" },
      "cy@example.com": { school: "Maple University" },
    });
    expect([report.doubts, report.unused]).toMatchObject([[], [{ position: 7 }]]);
  });

  it("takes MLH's columns", async () => {
    const file = `Email,Vegetarian,Celiac Disease,Allergies,Kosher\n${ANA},,Celiac Disease,Allergies,`;
    expect((await imported(file)).answers[ANA].dietaryRestrictions).toHaveLength(2);
  });

  it("asks about choices that the form does not list, and takes either answer", async () => {
    const file = `Email,Vegan,Frontend\n${ANA},Vegan,Frontend`;
    const [{ answers }] = (await imported(file, { dryRun: true })).report.doubts;
    const outcomes = [];
    for (const { options } of answers) {
      const again = await imported(file, { columns: JSON.stringify(options.columns) });
      outcomes.push([again.report.doubts, again.answers[ANA].dietaryRestrictions]);
    }
    expect(outcomes).toEqual([
      [[], ["Vegan", "Frontend"]],
      [[], ["Vegan"]],
    ]);
  });
});

describe("a repeated header", () => {
  it.each(["School,School", "School,School 2", "What is your school?,What is your school? (2)"])(
    "is one question of a form that branches: %s",
    async (headers) => {
      const { answers, report } = await imported(
        `Email,${headers}\n${ANA},Maple University,\n${BO},,Cedar High School`,
      );
      expect(answers).toEqual({
        [ANA]: { school: "Maple University" },
        [BO]: { school: "Cedar High School" },
      });
      expect([report.unused, report.doubts]).toEqual([[], []]);
    },
  );

  it("still is beside a second address, which is left out", async () => {
    const file = `Email,School,Email,School\n${ANA},,ana@school.example,Elm College`;
    const { answers, report } = await imported(file);
    expect([answers, report.unused]).toMatchObject([
      { [ANA]: { school: "Elm College" } },
      [{ position: 3 }],
    ]);
  });

  it("may be the address itself", async () => {
    const { answers } = await imported(`Email,Age,Email,Age\n${ANA},20,,\n,,${BO},21`);
    expect(answers).toEqual({ [ANA]: { age: 20 }, [BO]: { age: 21 } });
  });

  it("gives the first of two answers and asks, but a No outranks a Yes", async () => {
    const { answers, report } = await imported(
      `Email,Major,Major,mlhEmails,mlhEmails\n${ANA},Art,Law,yes,no`,
    );
    expect(answers[ANA]).toEqual({ major: "Art", mlhEmails: false });
    expect(report.doubts.map(({ code }) => code)).toEqual(["repeatedHeader", "repeatedHeader"]);
  });
});

it("knows the wording of MLH's, MyMLH's and Typeform's questions", async () => {
  const file = `Email,"Thanks, {{field:01A}}! What's your last name?",Country / Region,special_needs,Do you identify as part of an underrepresented group in the technology industry?
${ANA},Lee,Canada,A ramp,Not sure
${BO},Ng,,,Prefer not to say`;
  expect((await imported(file)).answers).toEqual({
    [ANA]: {
      lastName: "Lee",
      country: "CA",
      accessibilityNeeds: "A ramp",
      underrepresented: "Unsure",
    },
    [BO]: { lastName: "Ng", underrepresented: "Prefer Not to Answer" },
  });
});

it("a newer export says whose status it leaves, and follows them as a correction", async () => {
  const open = { admission: "open", seats: 5 };
  const { event, report } = await imported(`Email,Status\n${ANA},Going\n${BO},Invited`, {}, open);
  const newer = `Email,Status\n${ANA},Cancelled\n${BO},Going`;
  const statuses = async () => (await exported(event)).map(({ status }) => status);
  const { warnings } = await importFile(event, newer, { existing: "update" });
  expect(warnings.filter(({ field }) => field === "status")).toMatchObject([
    { code: "status_kept", lines: [2] },
    { code: "draft_kept", lines: [3] },
  ]);
  expect(await statuses()).toEqual(["confirmed", "draft"]);

  await importFile(event, newer, { corrects: report.id });
  expect(await statuses()).toEqual(["withdrawn", "confirmed"]);
});

describe("of two rows for one person", () => {
  it.each([
    ["the lower", "Email,Age", `${ANA},20\nANA@example.com,21`, 2],
    [
      "the newer, wherever it stands",
      "Email,Age,Timestamp",
      `${ANA},21,2026-02-02\n${ANA},20,2026-02-01`,
      3,
    ],
    ["the lower, if one has no time", "Email,Age,Timestamp", `${ANA},20,2026-02-02\n${ANA},21,`, 2],
  ])("%s counts", async (_, header, rows, line) => {
    const { answers, report } = await imported(`${header}\n${rows}`);
    expect(answers).toEqual({ [ANA]: { age: 21 } });
    expect(report.errors).toMatchObject([{ line, code: "duplicate" }]);
  });

  it.each([
    ["Response Type", "completed", "partial"],
    ["approval_status", "approved", "invited"],
  ])("the finished one counts, by %s", async (header, finished, unfinished) => {
    const file = `Email,Age,${header},Submit Date (UTC)
${ANA},21,${finished},2026-02-02 10:00:00
${ANA},20,${finished},2026-02-01 10:00:00
${ANA},,${unfinished},`;
    const { event, answers } = await imported(file);
    expect(answers).toEqual({ [ANA]: { age: 21 } });
    expect(await exported(event)).toMatchObject([{ status: "submitted" }]);
  });

  it("an earlier Yes does not stand in for a later row that fails", async () => {
    const { answers } = await imported(`Email,Age,shareWithSponsors\n${ANA},20,yes\n${ANA},old,no`);
    expect(answers).toEqual({});
  });
});

describe("a workbook", () => {
  const text = (value) => `<c t="str"><v>${value}</v></c>`;
  const formatted = (header, code, number) =>
    bookOf(
      {
        People: `<row>${text("Email")}${text(header)}</row><row>${text(ANA)}<c s="1"><v>${number}</v></c></row>`,
      },
      code,
    );

  it.each([
    ["phone", "00000000000", 7700900123, "07700900123"],
    ["phone", "+0", 14165550100, "+14165550100"],
    ["phone", "[&lt;=9999999]###\\-####;\\(###\\)\\ ###\\-####", 4165550100, "(416) 555-0100"],
    ["phone", "0.00E+00", 4165550100, "4165550100"],
    ["phone", "#,##0.00", 4165550100, "4165550100"],
    ["major", "0%", 0.5, "50%"],
    ["major", "mmm yyyy", 46508, "May 2027"],
    ["age", "0 &quot;years&quot;", 20, 20],
  ])("gives a %s as the format %s shows it", async (key, code, number, answer) => {
    expect((await imported(formatted(key, code, number))).answers).toEqual({
      [ANA]: { [key]: answer },
    });
  });

  const rows = (...lines) =>
    lines.map((cells) => `<row>${cells.map(text).join("")}</row>`).join("");
  const listing = (email) => rows(["Email"], [email]);
  const NOTES = rows(["Total", "1"]);

  it.each([
    [{ Summary: NOTES, Responses: listing(ANA) }],
    [{ Empty: "", Notes: rows(["Ask", "pat@example.com"]), Responses: listing(ANA) }],
    [{ Responses: listing(ANA), Summary: NOTES }],
  ])("is read from the sheet that lists people", async (sheets) => {
    const { answers, report } = await imported(bookOf(sheets));
    expect([Object.keys(answers), report.file.sheet, report.doubts]).toEqual([
      [ANA],
      "Responses",
      [],
    ]);
  });

  it("asks which sheet is meant where several list people, and names them where none does", async () => {
    const file = bookOf({ Staff: listing(BO), Hackers: listing(ANA) });
    const { event, report } = await imported(file, { dryRun: true });
    const [, { options }] = report.doubts[0].answers;
    expect(Object.keys((await imported(file, options)).answers)).toEqual([ANA]);
    const { body } = await sendImport(event, bookOf({ One: NOTES, Two: NOTES }));
    expect(body.detail).toContain('sheet option chooses among "One", "Two"');
  });

  const moved = (rename, target) => {
    const parts = Object.entries(unzipSync(workbookOf(listing(ANA)))).map(([path, xml]) => [
      rename(path),
      strToU8(strFromU8(xml).replace('"/xl/', '"')),
    ]);
    const index = `<Relationships><Relationship Id="a" Type="http://example.com/officeDocument" Target="${target}"/></Relationships>`;
    return zipSync({ ...Object.fromEntries(parts), [rename("_rels/.rels")]: strToU8(index) });
  };

  it.each([
    ["with no xl folder", (path) => path.replace("xl/", ""), "workbook.xml"],
    ["zipped with backslashes", (path) => path.replaceAll("/", "\\"), "/xl/workbook.xml"],
    [
      "under other names",
      (path) => path.replace("xl/", "My Data/").replace("workbook", "Book2"),
      "./My%20Data/Book2.xml",
    ],
  ])("is found by its index: %s", async (_, rename, target) => {
    expect((await imported(moved(rename, target))).answers).toEqual({ [ANA]: {} });
  });
});
