import { expect, it } from "vitest";
import { ADMIN, answer, button, eventWithApplicants, shows } from "./support/admissions.ts";
import { expectAccessible, MARKUP, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

it("reviews by keyboard alone: marks, goes back, skips", async () => {
  const { api, at, people, manage } = await eventWithApplicants(["Ada", "Bo"]);
  const page = await open(`${manage}/review`, { email: ADMIN });
  const press = async (...keys) => {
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

  await press("9", "4", "Enter");
  await shows(page, "Give a mark for Experience first.");
  expect(await marksOf(first)).toEqual({});
  await press("3", "Enter");
  await reaches(second);
  await shows(page, "Reviewed by you 1");
  expect(await marksOf(first)).toEqual({ motivation: 4, experience: 3 });

  await press("b");
  await reaches(first);
  await press("j", "5", "Enter");
  await reaches(second);
  expect(await marksOf(first)).toEqual({ motivation: 4, experience: 5 });

  await press("s");
  await shows(page, "Nothing is waiting for you");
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
    await api.markApplication({ ...at, registration: id, body: { marks } });
  }
  const facts = async (key) =>
    (await api.listRanks(at)).items.map(({ registration }) => registration[key]);
  const page = await open(`${manage}/decisions`, { email: ADMIN });

  await button(page, "Preview").click();
  await shows(page, "1 application has no score yet");
  await page
    .getByRole("row", { name: `Bo ${MARKUP}` })
    .getByText("Waitlisted")
    .waitFor();
  expect(await facts("decision")).toEqual([null, null, null, null]);
  await expectAccessible(page);

  await button(page, "Assign 3 decisions").click();
  await answer(page, "Make 3 decisions?", "Assign");
  await shows(page, "1 of 1 seat taken");
  expect(await facts("decision")).toEqual(["accepted", "waitlisted", "rejected", null]);
  expect(await facts("releasedDecision")).toEqual([null, null, null, null]);

  await page.getByLabel("Rejected (1)").uncheck();
  await button(page, "Release 2 decisions").click();
  await answer(page, "Release 2 decisions?", "Release");
  await shows(page, "Accepted (0)");
  expect(await facts("status")).toEqual(["accepted", "waitlisted", "submitted", "submitted"]);

  await page.getByRole("link", { name: "Dashboard" }).click();
  await shows(page, "25% of applied");
  await shows(page, "1 decision to release");
  await shows(page, MARKUP);
  await api.createRegistration({
    ...at,
    body: { email: `late-${people[0].email}`, incomplete: true },
  });
  await button(page, "Refresh").click();
  await shows(page, "20% of applied");
  await page.setViewportSize(PHONE);
  await expectAccessible(page);
});
