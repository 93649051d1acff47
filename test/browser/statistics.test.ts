import { expect, it } from "vitest";
import { BROKEN_OFF_LINE } from "../../src/shared/downloads.ts";
import { press, sees } from "./support/acting.ts";
import { eventWithApplicants } from "./support/admissions.ts";
import { ADMIN, expectAccessible, PHONE, useBrowser } from "./support/browser.ts";
import { staffedEvent } from "./support/event-day.ts";

const open = useBrowser();

const decide = ({ api, at }, { id }, decision) =>
  api.setRegistrationDecision({ ...at, registration: id, body: { decision } });

/** Changes the figures on their way to the page, for what local mode cannot bring about. */
function withFigures(page, path, changes) {
  return page.route(path, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, json: { ...(await response.json()), ...changes } });
  });
}

it("counts decisions that add up to the applications, after withdrawals too", async () => {
  const event = await eventWithApplicants(["Ada", "Bo", "Cy", "Di"]);
  const [ada, bo] = event.people;
  for (const person of [ada, bo]) await decide(event, person, "accepted");
  await event.api.withdrawRegistration({ ...event.at, registration: ada.id });
  const page = await open(`${event.manage}/decisions`, { email: ADMIN });
  for (const text of ["3 applications", /Accepted\s*1/, /Undecided\s*2/]) await sees(page, text);
  await page.getByRole("link", { name: "Dashboard" }).click();
  for (const text of ["1 withdrew", /Undecided\s*2/, "1 decision to release"]) {
    await sees(page, text);
  }
});

it("says whom the Accepted chip leaves out before release, and shows them", async () => {
  const event = await eventWithApplicants(["Ada", "Bo"]);
  await decide(event, event.people[0], "accepted");
  const page = await open(`${event.manage}/registrations`, { email: ADMIN, viewport: PHONE });
  await page.getByRole("button", { name: /^Accepted/ }).click();
  await sees(page, "It leaves out 1 person whom you accepted");
  await expectAccessible(page);
  await press(page, "Show everyone accepted");
  await page.getByText(event.people[1].email).waitFor({ state: "detached" });
  await sees(page, event.people[0].email);
});

it("shows failed mail on Decisions and the Dashboard", async () => {
  const { manage } = await eventWithApplicants(["Ada"]);
  const page = await open(`${manage}/registrations`, { email: ADMIN });
  await withFigures(page, "**/statistics/live*", { mail: { failed: 3, delayed: 0 } });
  for (const name of ["Decisions", "Dashboard"]) {
    await page.getByRole("link", { name, exact: true }).click();
    await page.getByRole("heading", { name, exact: true }).waitFor();
    await sees(page, "3 mails could not be sent");
  }
  await page.getByRole("link", { name: "See to whom, and why" }).click();
  await page.waitForURL(/mail\/sent\?status=failed/);
});

it("shows a check-in at once on the Dashboard and under Checkpoints", async () => {
  const { api, at, base, expected } = await staffedEvent();
  const { ticket } = await expected("Ada", "Example");
  const page = await open(`${base}/manage`, { email: ADMIN });
  await sees(page, "0% of confirmed");
  await api.checkIn({ ...at, body: { person: { scanned: ticket } } });
  await page.reload();
  await sees(page, "100% of confirmed");
  await page.getByRole("link", { name: "Checkpoints" }).click();
  await sees(page, "1 person has checked in");
});

it("draws sign-ups level across days on which nobody signed up", async () => {
  const { manage } = await eventWithApplicants(["Ada"]);
  const page = await open(`${manage}/registrations`, { email: ADMIN });
  const daily = [
    { date: "2026-01-01", total: { registered: 1 } },
    { date: "2026-01-20", total: { registered: 4 } },
  ];
  await withFigures(page, "**/statistics?*", { daily });
  await page.getByRole("link", { name: "Dashboard" }).click();
  const line = page.locator(".timeline path.line");
  expect(await line.getAttribute("d")).toBe("M0,100 L5,75 H95 L100,0");
});

it("says why a download was refused", async () => {
  const { api, at, manage } = await eventWithApplicants(["Ada"]);
  const filter = { field: "status", op: "eq", value: "submitted" };
  await api.saveFilter({ ...at, savedFilter: "applied", body: { filter } });
  const page = await open(`${manage}/export`, { email: ADMIN });
  await page.getByLabel("Whom to include").selectOption("applied");
  await api.deleteSavedFilter({ ...at, savedFilter: "applied" });
  await page.getByRole("link", { name: "Staff file as CSV" }).click();
  await sees(page, /Nothing was downloaded\. .*filter/);
});

it("saves no download that broke off, even if its reply ended as usual", async () => {
  const { manage } = await eventWithApplicants(["Ada"]);
  const page = await open(`${manage}/export`, { email: ADMIN });
  const saved = [];
  page.on("download", (download) => saved.push(download.suggestedFilename()));
  const cuts = [
    ["Staff file as CSV", (body) => `${body}${BROKEN_OFF_LINE}`],
    ["Resume book as ZIP", (body) => body.subarray(0, -30)],
  ];
  for (const [name, cut] of cuts) {
    const breakOff = async (route) => {
      const response = await route.fetch();
      const { "content-length": _, ...headers } = response.headers();
      await route.fulfill({ headers, body: cut(await response.body()) });
    };
    await page.route(/registrations\/export|resume-book/, breakOff, { times: 1 });
    await page.getByRole("link", { name }).click();
    await sees(page, /Nothing was downloaded\. The download broke off/);
    await page.reload();
  }

  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "Resume book as ZIP" }).click();
  await downloading;
  expect(saved).toEqual([expect.stringMatching(/resumes\.zip$/)]);
});
