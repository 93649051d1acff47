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
