import { expect, it } from "vitest";
import { answer, press, sees } from "./support/acting.ts";
import { eventWithApplicants } from "./support/admissions.ts";
import { ADMIN, expectAccessible, MARKUP, unique, useBrowser } from "./support/browser.ts";

const open = useBrowser();

const choose = (page, ...lines) =>
  page.getByLabel("Spreadsheet").setInputFiles({
    name: "file.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(lines.join("\n")),
  });

it("imports with a changed mapping, and shows the bad rows", async () => {
  const { api, at, manage } = await eventWithApplicants([]);
  const page = await open(`${manage}/import`, { email: ADMIN });
  await choose(
    page,
    `Email,First name,Age,${MARKUP}`,
    `${unique("ada")}@example.com,Ada,20,Example College`,
    `${unique("bo")}@example.com,Bo,200,Example College`,
  );
  await page.getByRole("row", { name: "3 Age Must be at most 120." }).waitFor();
  expect(await page.getByLabel(MARKUP).inputValue()).toBe("");
  await page.getByLabel(MARKUP).selectOption("answers.school");
  await sees(page, "4 of 4 columns");
  await expectAccessible(page);
  expect((await api.listRegistrations(at)).total).toBe(0);

  await press(page, "Import 1 row");
  await answer(page, "Import", "Import 1 row?");
  await sees(page, "Imported 1 row.");
  expect((await api.listRegistrations(at)).items.map(({ answers }) => answers)).toEqual([
    { firstName: "Ada", age: 20, school: "Example College" },
  ]);
});

it("asks about dates, remembers the matches, corrects an import and undoes it", async () => {
  const { api, at, manage } = await eventWithApplicants([]);
  const page = await open(`${manage}/import`, { email: ADMIN });
  const stored = async () => (await api.listRegistrations(at)).items;
  const file = [
    "Timestamp,Email,Note,Subject",
    `03/04/2026 10:00,${unique("ada")}@example.com,Asthma,`,
  ];
  await choose(page, ...file);
  await press(page, "3 April 2026");
  await page.getByLabel("Note").selectOption("answers.major");
  await page.getByRole("definition").filter({ hasText: "Asthma" }).waitFor();
  await press(page, "Import 1 row");
  await answer(page, "Import", "Import 1 row?");
  await sees(page, "Imported 1 row.");
  expect(await stored()).toMatchObject([{ answers: { major: "Asthma" } }]);

  await page.reload();
  await choose(page, ...file);
  await sees(page, "this would change nothing");
  expect(await page.getByLabel("Note").inputValue()).toBe("answers.major");
  await page.getByLabel("Subject").selectOption("answers.major");
  await sees(page, "Asthma → Nothing");
  await sees(page, "Not imported: Note (1 answer)");
  await expectAccessible(page);
  await press(page, "Correct the import");
  await answer(page, "Correct", "Correct the import?");
  await sees(page, "Corrected the import.");
  const [{ answers, submittedAt }] = await stored();
  expect([answers, submittedAt.slice(0, 10)]).toEqual([{}, "2026-04-03"]);

  await page.getByRole("button", { name: /^Undo file.csv/ }).click();
  await sees(page, "Deletes 1 registration");
  await answer(page, "Undo the import", "Undo the import of file.csv");
  await sees(page, "Undone: 1 deleted");
  expect(await stored()).toEqual([]);
});

it("does not let an old tab's matches replace an import that was made since", async () => {
  const { api, at, manage } = await eventWithApplicants([]);
  const page = await open(`${manage}/import`, { email: ADMIN });
  const file = ["Email,Note,Subject", `${unique("ada")}@example.com,Asthma,Art`];
  await choose(page, ...file);
  await page.getByLabel("Note").selectOption("answers.major");
  await page.getByRole("definition").filter({ hasText: "Asthma" }).waitFor();
  const query = { columns: JSON.stringify({ Subject: "major" }) };
  await api.importRegistrations({ ...at, file: new Blob([file.join("\n")]), query });

  await press(page, "Import 1 row");
  await answer(page, "Import", "Import 1 row?");
  await sees(page, "Nothing was imported");
  await sees(page, "This corrects the import");
  expect((await api.listRegistrations(at)).items).toMatchObject([{ answers: { major: "Art" } }]);
});

it("uploads a school list and merges a stray name into it", async () => {
  const { api, at, manage } = await eventWithApplicants(["Ada", "Bo"]);
  const school = unique("Polytechnic");
  const page = await open(`${manage}/schools`, { email: ADMIN });
  await choose(page, "School", school);
  await press(page, "Upload");
  await answer(page, "Add", "Add 1 school?");
  await sees(page, "Added 1 school.");
  expect((await api.searchEventSchools({ ...at, query: { q: school } })).items).toEqual([
    { name: school },
  ]);
  await expectAccessible(page);

  await press(page, `Merge ${MARKUP}`);
  await page.keyboard.type(`${school}\n`);
  await answer(page, "Merge", "Rewrite 2 answers?");
  await page.getByRole("row", { name: `${school} 2` }).waitFor();
});
