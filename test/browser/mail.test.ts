import { expect, it } from "vitest";
import { ADMIN, answer, button, eventWithApplicants, shows } from "./support/admissions.ts";
import { BASE_URL, expectAccessible, MARKUP, useBrowser } from "./support/browser.ts";

const open = useBrowser();

const mailTo = async ({ email }) => (await fetch(`${BASE_URL}/dev/mail?to=${email}`)).json();

it("writes a template, and sends it to an audience", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada", "Bo", "Cy"]);
  await api.withdrawRegistration({ ...at, registration: people[2].id });
  const page = await open(`${manage}/mail/templates`, { email: ADMIN });
  await expectAccessible(page);
  await button(page, "New template").click();
  await page.getByLabel("Name", { exact: true }).fill("Room change");
  await button(page, "Write it").click();
  await page.getByLabel("Subject").fill("We have moved");
  await page.getByLabel("Message").fill(`${MARKUP} Come to {{ room }}, `);
  await button(page, "First name").click();
  const preview = page.getByRole("region", { name: "Preview" });
  await shows(preview, `${MARKUP} Come to ~room goes here~, ~firstName goes here~`);
  await button(page, "Save").click();
  await button(page, "Send me a test").click();
  await shows(page, `A test is on its way to ${ADMIN}.`);
  await expectAccessible(page);

  await page.getByRole("link", { name: "Send", exact: true }).click();
  await button(page, "Submitted").click();
  await page.getByLabel("Template").selectOption("Room change");
  await page.getByLabel("Room").fill("Hall B");
  await shows(page, "This reaches 2 people.");
  await shows(preview, "Come to Hall B");
  await expectAccessible(page);
  await button(page, "Send").click();
  await answer(page, "Send 2 mails?", "Send");

  await shows(page, "Finished");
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
  await api.saveFilter({ ...at, name: "all-of-them", body: { filter: { and: [] } } });
  const page = await open(`${manage}/mail/lists`, { email: ADMIN });
  await button(page, "New list").click();
  await page.getByLabel("Name", { exact: true }).fill("News");
  await page.getByLabel("Saved filter").selectOption("All of them");
  await page.getByLabel("Merge fields").fill("MERGE_NAME = {{ firstName }}");
  await button(page, "Save").click();
  await button(page, "Sync News").click();
  await shows(page, /Added \d and removed 0/);
  await expectAccessible(page);
  expect((await api.listMailingLists(at)).items.find(({ name }) => name === "news")).toMatchObject({
    savedFilter: "all-of-them",
    fields: { MERGE_NAME: "{{ firstName }}" },
  });
});
