import { readFile } from "node:fs/promises";
import { expect, it } from "vitest";
import { ADMIN, answer, button, eventWithApplicants, shows } from "./support/admissions.ts";
import { expectAccessible, MARKUP, PHONE, useBrowser } from "./support/browser.ts";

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
  await shows(page, `Zoe ${MARKUP}`);
  await button(page, "Clear").click();
  await counts(page, "3 registrations");

  await button(page, "Add a filter").click();
  await page.getByLabel("Field").selectOption("answers.age");
  await page.getByLabel("Test").selectOption("is at least");
  await page.getByLabel("Value").fill("21");
  await counts(page, "2 registrations");
  await page.reload();
  await counts(page, "2 registrations");
  await button(page, "Select all 2").click();
  await expectAccessible(page);

  await button(page, "Decide").click();
  await button(page, "Continue").click();
  await answer(page, "Mark 2 applications as accepted?", "Cancel");
  expect(await stored("decision")).toEqual([null, null, null]);
  await button(page, "Continue").click();
  await answer(page, "Mark 2 applications as accepted?", "Decide");
  await shows(page, "not released");
  expect(await stored("decision")).toEqual([null, "accepted", "accepted"]);

  await page.getByLabel("Select Cy").check();
  await button(page, "Edit").click();
  await page.getByLabel("What to change").selectOption("rsvpDeadlineAt");
  await page.getByLabel("New time").fill("2040-07-01T09:30");
  await button(page, "Continue").click();
  await answer(page, "Change 1 registration?", "Change");
  await counts(page, "2 registrations");
  const deadlines = (await stored("personalDeadlines")).map(({ rsvpDeadlineAt }) => rsvpDeadlineAt);
  expect(deadlines).toEqual([null, null, "2040-07-01T13:30:00.000Z"]);

  await button(page, "Save this filter").click();
  await page.getByRole("dialog").getByLabel("Name").fill("Over twenty");
  await button(page, "Save").click();
  await page.waitForURL(/\?savedFilter=over-twenty$/);
  await page.locator("[aria-busy=false] .table-bar").waitFor();
  await button(page, "Select all 2").click();
  await button(page, "Delete").click();
  await answer(page, "Delete 2 registrations?", "Delete");
  await counts(page, "0 registrations");
  expect(await stored("decision")).toEqual([null]);
});

it("edits, decides on, deletes and restores one registration", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada"]);
  const page = await open(`${manage}/registrations/${people[0].id}`, {
    email: ADMIN,
    viewport: PHONE,
  });
  await button(page, "Edit answers").click();
  await page.getByLabel("First name").fill("Adah");
  await button(page, "Save answers").click();
  await shows(page, "First name: Ada → Adah");
  await page.getByLabel("Staff notes").fill(MARKUP);
  await button(page, "Save").click();
  await shows(page, `Staff notes: ${MARKUP}`);

  await page.getByLabel("Decision").selectOption("Accepted");
  await button(page, "Save decision").click();
  await button(page, "Release now").click();
  await answer(page, "Tell Adah", "Release");
  await button(page, "Confirm for them").waitFor();
  await expectAccessible(page);

  await button(page, "Delete").click();
  await answer(page, "Delete Adah", "Delete");
  await shows(page, "This registration has been deleted.");
  await button(page, "Restore").click();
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
  await api.editRegistration({ ...at, registration: people[0].id, body });
  const email = "hacker@example.com";
  await api.createEventRoleBinding({ ...at, body: { email, role: "sponsor" } });

  const page = await open(`${manage}/registrations`, { email });
  await button(page, "Select all 1").click();
  expect(await page.locator("th").allTextContents()).not.toContain("Status");
  expect(await page.locator(".table-bar .button").allTextContents()).toEqual(["Export"]);
  await button(page, "Export").click();
  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "Sponsor file as CSV" }).click();
  const file = await readFile(await (await downloading).path(), "utf8");
  expect(file).toContain(people[0].email);
  expect(file).not.toContain(people[1].email);

  await button(page, "Close").click();
  await page.getByRole("link", { name: `Ada ${MARKUP}` }).click();
  await page.getByRole("heading", { name: "Answers" }).waitFor();
  expect(await page.locator("main h2").allTextContents()).toEqual(["Answers", "Files"]);
  await page.goto(`${manage}/export`);
  await expectAccessible(page);
});
