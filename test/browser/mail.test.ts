import { expect, it } from "vitest";
import { answer, press, sees } from "./support/acting.ts";
import { eventWithApplicants } from "./support/admissions.ts";
import { ADMIN, BASE_URL, expectAccessible, MARKUP, useBrowser } from "./support/browser.ts";

const open = useBrowser();

const mailTo = async ({ email }) => (await fetch(`${BASE_URL}/dev/mail?to=${email}`)).json();

it("writes a template, and sends it to an audience", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada", "Bo", "Cy"]);
  await api.withdrawRegistration({ ...at, registration: people[2].id });
  const page = await open(`${manage}/mail/templates`, { email: ADMIN });
  await expectAccessible(page);
  await press(page, "New template");
  await page.getByLabel("Name", { exact: true }).fill("Room change");
  await press(page, "Write it");
  await page.getByLabel("Subject").fill("We have moved");
  await page.getByLabel("Message").fill(`${MARKUP} Come to {{ room }}, `);
  await press(page, "First name");
  const preview = page.getByRole("region", { name: "Preview" });
  await sees(preview, `${MARKUP} Come to ~room goes here~, ~firstName goes here~`);
  await press(page, "Save");
  await press(page, "Send me a test");
  await sees(page, `A test is on its way to ${ADMIN}.`);
  await expectAccessible(page);

  await page.getByRole("link", { name: "Send", exact: true }).click();
  await press(page, "Submitted");
  await page.getByLabel("Template").selectOption("Room change");
  await page.getByLabel("Room").fill("Hall B");
  await sees(page, "This reaches 2 people.");
  await sees(preview, "Come to Hall B");
  await expectAccessible(page);
  await press(page, "Send");
  await answer(page, "Send", "Send 2 mails?");

  await sees(page, "Finished");
  await page.getByRole("row", { name: `${people[0].email} Room change Sent` }).waitFor();
  await expectAccessible(page);
  expect(await mailTo(people[0])).toMatchObject([
    { subject: "We have moved", text: expect.stringContaining("Come to Hall B, Ada") },
  ]);
  expect(await mailTo(people[2])).toEqual([]);
  await page.getByRole("link", { name: "Sent", exact: true }).click();
  await page.getByRole("link", { name: "Room change" }).waitFor();
  await expectAccessible(page);
});

it("keeps a mailing list of a saved filter", async () => {
  const { api, at, manage } = await eventWithApplicants(["Ada"]);
  await api.saveFilter({ ...at, savedFilter: "all-of-them", body: { filter: { and: [] } } });
  const page = await open(`${manage}/mail/lists`, { email: ADMIN });
  await press(page, "New list");
  await page.getByLabel("Name", { exact: true }).fill("News");
  await page.getByLabel("Saved filter").selectOption("All of them");
  await page.getByLabel("Merge fields").fill("MERGE_NAME = {{ firstName }}");
  await press(page, "Save");
  await press(page, "Sync News");
  await sees(page, /Added \d and removed 0/);
  await expectAccessible(page);
  expect((await api.listMailingLists(at)).items.find(({ name }) => name === "news")).toMatchObject({
    savedFilter: "all-of-them",
    fields: { MERGE_NAME: "{{ firstName }}" },
  });
});
