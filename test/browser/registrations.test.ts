import { readFile } from "node:fs/promises";
import { expect, it } from "vitest";
import { answer, button, press, sees } from "./support/acting.ts";
import { eventWithApplicants } from "./support/admissions.ts";
import { ADMIN, expectAccessible, MARKUP, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

const counts = (page, text) =>
  page.locator(".table-bar").getByText(text, { exact: true }).waitFor();

it("searches, filters, and asks before a bulk change", async () => {
  const { api, at, manage } = await eventWithApplicants(["Zoe", "Bo", "Cy"]);
  const stored = async (key) =>
    (await api.listRegistrations({ ...at, query: { sort: "answers.age" } })).items.map(
      (row) => row[key],
    );
  const page = await open(`${manage}/registrations`, { email: ADMIN });
  await page.getByRole("searchbox").fill("zoë");
  await counts(page, "1 registration");
  await sees(page, `Zoe ${MARKUP}`);
  await press(page, "Clear");
  await counts(page, "3 registrations");

  await press(page, "Add a filter");
  await page.getByLabel("Field").selectOption("answers.age");
  await page.getByLabel("Test").selectOption("is at least");
  await page.getByLabel("Value").fill("21");
  await counts(page, "2 registrations");
  await page.reload();
  await counts(page, "2 registrations");
  await press(page, "Select all 2");
  await expectAccessible(page);

  await press(page, "Decide");
  await press(page, "Continue");
  await answer(page, "Cancel", "Mark 2 applications as accepted?");
  expect(await stored("decision")).toEqual([null, null, null]);
  await press(page, "Continue");
  await answer(page, "Decide", "Mark 2 applications as accepted?");
  await sees(page, "not released");
  expect(await stored("decision")).toEqual([null, "accepted", "accepted"]);

  await page.getByLabel("Select Cy").check();
  await press(page, "Edit");
  await page.getByLabel("What to change").selectOption("rsvpDeadlineAt");
  await page.getByLabel("New time").fill("2040-07-01T09:30");
  await press(page, "Continue");
  await answer(page, "Change", "Change 1 registration?");
  await counts(page, "2 registrations");
  const deadlines = (await stored("personalDeadlines")).map(({ rsvpDeadlineAt }) => rsvpDeadlineAt);
  expect(deadlines).toEqual([null, null, "2040-07-01T13:30:00.000Z"]);

  await press(page, "Save this filter");
  await page.getByRole("dialog").getByLabel("Name").fill("Over twenty");
  await press(page, "Save");
  await page.waitForURL(/\?savedFilter=over-twenty$/);
  await page.locator("[aria-busy=false] .table-bar").waitFor();
  await press(page, "Select all 2");
  await press(page, "Delete");
  await answer(page, "Delete", "Delete 2 registrations?");
  await counts(page, "0 registrations");
  expect(await stored("decision")).toEqual([null]);
});

it("edits, decides on, deletes and restores one registration", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada"]);
  const page = await open(`${manage}/registrations/${people[0].id}`, {
    email: ADMIN,
    viewport: PHONE,
  });
  await press(page, "Edit answers");
  await page.getByLabel("First name").fill("Adah");
  await press(page, "Save answers");
  await sees(page, "First name: Ada → Adah");
  await page.getByLabel("Staff notes").fill(MARKUP);
  await press(page, "Save");
  await sees(page, `Staff notes: ${MARKUP}`);

  await page.getByLabel("Decision").selectOption("Accepted");
  await press(page, "Save decision");
  await press(page, "Release now");
  await answer(page, "Release", "Tell Adah");
  await button(page, "Confirm for them").waitFor();
  await expectAccessible(page);

  await press(page, "Delete");
  await answer(page, "Delete", "Delete Adah");
  await sees(page, "This registration has been deleted.");
  await press(page, "Restore");
  await button(page, "Withdraw").waitFor();
  expect(await api.getRegistration({ ...at, registration: people[0].id })).toMatchObject({
    status: "accepted",
    staffNotes: MARKUP,
    answers: { firstName: "Adah" },
  });
});

it("gives a sponsor only those who agreed, and their file", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada", "Bo"]);
  const body = { answers: { shareWithSponsors: true } };
  await api.updateRegistration({ ...at, registration: people[0].id, body });
  const email = "hacker@example.com";
  await api.createEventRoleBinding({ ...at, body: { email, role: "sponsor" } });

  const page = await open(`${manage}/registrations`, { email });
  await press(page, "Select all 1");
  expect(await page.locator("th").allTextContents()).not.toContain("Status");
  expect(await page.locator(".table-bar .button").allTextContents()).toEqual(["Export"]);
  await press(page, "Export");
  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "Sponsor file as CSV" }).click();
  const file = await readFile(await (await downloading).path(), "utf8");
  expect(file).toContain(people[0].email);
  expect(file).not.toContain(people[1].email);

  await press(page, "Close");
  await page.getByRole("link", { name: `Ada ${MARKUP}` }).click();
  await page.getByRole("heading", { name: "Answers" }).waitFor();
  expect(await page.locator("main h2").allTextContents()).toEqual(["Answers", "Files"]);
  await page.goto(`${manage}/export`);
  await expectAccessible(page);
});

it("holds one page of a 10,000-applicant event, and searches all of it", async () => {
  const { api, at, manage } = await eventWithApplicants([]);
  const rows = Array.from(
    { length: 10_000 },
    (_, n) => `p${n}-${at.event}@example.com,Made,Up${n}`,
  );
  await api.importRegistrations({
    ...at,
    file: ["Email,First name,Last name", ...rows].join("\n"),
  });
  const page = await open(`${manage}/registrations`, { email: ADMIN, locale: "en-US" });
  await counts(page, "10,000 registrations");
  expect(await page.locator("tbody tr").count()).toBe(50);
  await page.getByRole("searchbox").fill("Up9999");
  await counts(page, "1 registration");
  await sees(page, "Made Up9999");
});
