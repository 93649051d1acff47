import { expect, it } from "vitest";
import { answer, button, press, sees, tabTo } from "./support/acting.ts";
import { eventWithApplicants } from "./support/admissions.ts";
import { ADMIN, expectAccessible, MARKUP, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

it("reviews by keyboard alone: marks, goes back, skips", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada", "Bo"]);
  const page = await open(`${manage}/review`, { email: ADMIN });
  const type = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const title = page.locator(".under-review h2");
  const shown = await title.textContent();
  const [first, second] = shown === `Ada ${MARKUP}` ? people : people.toReversed();
  const reaches = ({ answers }) => title.getByText(`${answers.firstName} ${MARKUP}`).waitFor();
  const marksOf = async ({ id }) => {
    const { items } = await api.listMarks({ ...at, registration: id });
    return Object.fromEntries(items.map(({ category, mark }) => [category, mark]));
  };
  await expectAccessible(page);

  await type("9", "4", "Enter");
  await sees(page, "Give a mark for Experience first.");
  expect(await marksOf(first)).toEqual({});
  await type("3", "Enter");
  await reaches(second);
  await sees(page, "Reviewed by you 1");
  expect(await marksOf(first)).toEqual({ motivation: 4, experience: 3 });

  await type("b");
  await reaches(first);
  await type("j", "5", "Enter");
  await reaches(second);
  expect(await marksOf(first)).toEqual({ motivation: 4, experience: 5 });

  await type("s");
  await sees(page, "Nothing is waiting for you");
  expect(await marksOf(second)).toEqual({});
});

it("previews, assigns and releases, and the dashboard counts it", async () => {
  const names = ["Ada", "Bo", "Cy", "Di"];
  const { api, at, people, manage } = await eventWithApplicants(names, {
    seats: 1,
    waitlistSize: 1,
  });
  for (const [place, { id }] of people.slice(0, 3).entries()) {
    const marks = { motivation: 5 - place, experience: 3 };
    await api.updateReview({ ...at, registration: id, body: { marks } });
  }
  const facts = async (key) =>
    (await api.listRanks(at)).items.map(({ registration }) => registration[key]);
  const page = await open(`${manage}/decisions`, { email: ADMIN });

  await press(page, "Preview");
  await sees(page, "1 application has no score yet");
  await page
    .getByRole("row", { name: `Bo ${MARKUP}` })
    .getByText("Waitlisted")
    .waitFor();
  expect(await facts("decision")).toEqual([null, null, null, null]);
  await expectAccessible(page);

  await press(page, "Assign 3 decisions");
  await answer(page, "Assign", "Make 3 decisions?");
  await sees(page, "1 of 1 seat taken");
  expect(await facts("decision")).toEqual(["accepted", "waitlisted", "rejected", null]);
  expect(await facts("releasedDecision")).toEqual([null, null, null, null]);

  for (const control of [
    page.getByLabel("Rejected (1)"),
    button(page, "Release 2 decisions"),
    button(page.getByRole("dialog", { name: "Release 2 decisions?" }), "Release"),
  ]) {
    await tabTo(page, control);
    await page.keyboard.press("Space");
  }
  await sees(page, "Accepted (0)");
  expect(await facts("status")).toEqual(["accepted", "waitlisted", "submitted", "submitted"]);

  await page.getByRole("link", { name: "Dashboard" }).click();
  await sees(page, "25% of applied");
  await sees(page, "1 decision to release");
  await sees(page, MARKUP);
  await api.createRegistration({
    ...at,
    body: { email: `late-${people[0].email}`, incomplete: true },
  });
  await press(page, "Refresh");
  await sees(page, "20% of applied");
  await page.setViewportSize(PHONE);
  await expectAccessible(page);
});

it("warns before a release whose mail cannot all go today", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada", "Bo"]);
  for (const { id } of people) {
    await api.setRegistrationDecision({ ...at, registration: id, body: { decision: "accepted" } });
  }
  const page = await open(manage, { email: ADMIN });
  // The other tests share this server, and a quota would hold up their mail.
  await page.route(/decisions\/release/, async (route) => {
    const reply = await (await route.fetch()).json();
    await route.fulfill({ json: { ...reply, quota: { today: 1, later: 1, days: 1 } } });
  });
  await page.goto(`${manage}/decisions`);
  await press(page, "Release 2 decisions");
  const dialog = page.getByRole("dialog", { name: "Release 2 decisions?" });
  expect(await dialog.textContent()).toMatch(/only 1 of these 2 mails today.* time to answer/);
  await button(dialog, "Release anyway").waitFor();
});
