import { expect, it } from "vitest";
import { sees } from "./support/acting.ts";
import { newEvent } from "./support/applicants.ts";
import { BASE_URL, expectAccessible, MARKUP, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

it("shows anyone the schedule in the event's time zone, and the announcements", async () => {
  const { admin, at, home } = await newEvent({ timeZone: "Asia/Tokyo" });
  await admin.createScheduleItem({
    ...at,
    body: { title: MARKUP, startsAt: "2031-03-01T23:30:00Z" },
  });
  await admin.createAnnouncement({
    ...at,
    body: { text: `${MARKUP} See https://example.com/map.` },
  });

  const page = await open(`${home}/schedule`, { viewport: PHONE, locale: "en-US" });
  for (const text of [MARKUP, "Sunday, March 2", "8:30"]) await sees(page, text);
  await expectAccessible(page);
  const calendar = await page.getByRole("link", { name: "Download" }).getAttribute("href");
  expect(await (await fetch(BASE_URL + calendar)).text()).toContain("BEGIN:VEVENT");

  await page.getByRole("link", { name: "Announcements" }).click();
  await page.getByRole("link", { name: "https://example.com/map", exact: true }).waitFor();
  await sees(page, MARKUP);
  await expectAccessible(page);
});
