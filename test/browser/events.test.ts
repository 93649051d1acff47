import { expect, it } from "vitest";
import { createClient } from "../../src/sdk/index.ts";
import { finish, press, sees } from "./support/acting.ts";
import {
  ADMIN,
  apiAs,
  BASE_URL,
  expectAccessible,
  MARKUP,
  PHONE,
  signedUp,
  unique,
  useBrowser,
} from "./support/browser.ts";
import { staffedEvent } from "./support/event-day.ts";

const open = useBrowser();

const fill = (page, label, text) => page.getByLabel(label, { exact: true }).fill(text);

it("saves only the settings that were changed, with dates in the event's zone", async () => {
  const { api, at, base } = await staffedEvent({ applicationsOpenAt: "2026-09-01T12:00:30.000Z" });
  const page = await open(`${base}/manage/settings`, { email: ADMIN, viewport: PHONE });
  await fill(page, "Name", MARKUP);
  const before = await api.updateEvent({ ...at, body: { seats: 77 } });
  await fill(page, "Applications close", "2026-11-01T23:59");
  await fill(page, "Prize tracks", "Best Hardware\n\nBest First Hack");
  await fill(page, "Budget", "19.99");
  await fill(page, "Points by place", "10, many");
  await press(page, "Save settings");
  await page.locator("[name='settings.pointsByPlace'][aria-invalid=true]:focus").waitFor();
  await expectAccessible(page);
  await fill(page, "Points by place", "10, 5");
  await page.keyboard.press("Enter");
  await sees(page.getByRole("dialog"), "Applications close at once.");
  await finish(page, "Save");
  await sees(page.getByRole("banner"), MARKUP);

  expect(await api.getEvent(at)).toEqual({
    ...before,
    version: before.version + 1,
    name: MARKUP,
    applicationsCloseAt: "2026-11-02T04:59:00.000Z",
    prizeTracks: ["Best Hardware", "Best First Hack"],
    settings: {
      ...before.settings,
      prizeTracks: ["Best Hardware", "Best First Hack"],
      pointsByPlace: [10, 5],
      travelBudgetCents: 1999,
    },
  });
});

it("edits a form's questions and rubric, and loses nothing of a question saved untouched", async () => {
  const { api, at, base } = await staffedEvent();
  const stored = () => api.getForm({ ...at, form: "mlh" });
  const before = await stored();
  const page = await open(`${base}/manage/forms`, { email: ADMIN });
  await expectAccessible(page);
  await page.getByRole("link", { name: "Hacker application" }).click();
  for (const key of ["age", "guardianEmail", "motivation", "dietaryRestrictions"]) {
    await press(page, `Edit ${before.questions.find((question) => question.key === key).label}`);
    await finish(page, "Save");
  }
  expect(await stored()).toEqual(before);

  await press(page, "Add a question");
  await fill(page, "Question", `Shirt colour ${MARKUP}`);
  await page.getByLabel("Kind of answer").selectOption("One choice");
  await page.getByLabel("Required").check();
  await page.getByText("When it is asked").click();
  await page.getByLabel("Depends on").selectOption("shirtSize");
  await page.getByLabel("Only if that answer").selectOption("Is one of");
  await page.getByLabel("XS").check();
  await press(page, "Save");
  await page.locator("[name=choices][aria-invalid=true]").waitFor();
  await expectAccessible(page);
  await fill(page, "Choices", "Red\nBlue");
  await finish(page, "Save");
  await sees(page, `Shirt colour ${MARKUP}`);
  await press(page, "Move Last name up");
  await press(page, "Add a category");
  await fill(page, "What reviewers mark", "Team spirit");
  await finish(page, "Save");
  await expectAccessible(page);

  const { questions, rubric } = await stored();
  expect(questions.slice(0, 2).map(({ key }) => key)).toEqual(["lastName", "firstName"]);
  expect(questions.at(-1)).toMatchObject({
    key: "shirtColourImgSrc",
    choices: ["Red", "Blue"],
    submit: { required: true },
    askIf: { question: "shirtSize", is: "oneOf", value: ["XS"] },
  });
  expect(rubric.at(-1)).toEqual({ key: "teamSpirit", label: "Team spirit", max: 5, weight: 1 });
});

it("creates an event from a preset, deletes it and restores it", async () => {
  const api = await apiAs(ADMIN);
  const event = unique("spring");
  const page = await open("/admin", { email: ADMIN });
  await expectAccessible(page);
  await press(page, "New event");
  await fill(page, "Name", event.toUpperCase());
  await page.getByRole("checkbox", { name: /^mlh/ }).waitFor();
  await press(page, "Create the event");
  await sees(page, "The event is made.");
  expect((await api.listForms({ event })).items.map(({ key }) => key)).toEqual(["mlh", "guest"]);

  await page.getByRole("link", { name: "Admin" }).click();
  await press(page, `Delete ${event.toUpperCase()}`);
  await finish(page, "Delete");
  await press(page, `Restore ${event.toUpperCase()}`);
  await page.getByRole("link", { name: event }).waitFor();
});

it("invites someone, and shows a new token once", async () => {
  const { at, base } = await staffedEvent();
  const email = `${unique("judge")}@example.com`;
  const page = await open(`${base}/manage/people`, { email: ADMIN });
  await press(page, "Invite people");
  await fill(page, "Email addresses", email);
  await page.getByRole("checkbox", { name: /^Judge/ }).check();
  await finish(page, "Send invitations");
  await sees(page.getByRole("region", { name: "Invitations" }), email);
  await expectAccessible(page);
  const mailbox = async () => (await fetch(`${BASE_URL}/dev/mail?to=${email}`)).json();
  await expect.poll(mailbox, { timeout: 60_000 }).toHaveLength(1);

  await page.getByRole("link", { name: "API tokens" }).click();
  await press(page, "New token");
  await fill(page, "What it is for", MARKUP);
  await page.getByRole("checkbox", { name: /^Volunteer/ }).check();
  await finish(page, "Create");
  const token = await page.locator(".secret").innerText();
  const bot = createClient({ baseUrl: BASE_URL, token });
  expect((await bot.getRoster(at)).items).toEqual([]);
  await finish(page, "Done");
  expect(await page.content()).not.toContain(token);
  await expectAccessible(page);
  await press(page, `Revoke ${MARKUP}`);
  await finish(page, "Revoke");
  await sees(page, "No tokens yet");
  await expect(bot.getRoster(at)).rejects.toMatchObject({ status: 401 });
});

it("edits the schedule and announcements, which the audit trail records", async () => {
  const { api, at, base } = await staffedEvent();
  const page = await open(`${base}/manage/schedule`, { email: ADMIN, viewport: PHONE });
  await press(page, "Add to the schedule");
  await fill(page, "Title", MARKUP);
  await fill(page, "Starts", "2027-07-03T09:30");
  await finish(page, "Save");
  await sees(page, MARKUP);
  await expectAccessible(page);
  expect((await api.getSchedule(at)).items).toMatchObject([
    { startsAt: "2027-07-03T13:30:00.000Z" },
  ]);

  await page.goto(`${base}/manage/announcements`);
  await fill(page, "New announcement", MARKUP);
  await press(page, "Post");
  await sees(page.locator(".prose"), MARKUP);
  await expectAccessible(page);

  await page.goto(`${base}/manage/audit-trail`);
  await press(page, "Details of Announcement created");
  await finish(page, "All of this kind");
  await expect.poll(() => page.getByRole("row").count(), { timeout: 30_000 }).toBe(2);
  await expectAccessible(page);
  for (const path of [`${base}/manage/webhooks`, `${base}/manage/jobs`, "/admin/services"]) {
    await page.goto(path);
    await expectAccessible(page);
  }
});

it("bans and restores an account, and defines a role", async () => {
  const { email, api: theirs } = await signedUp("rowdy");
  const page = await open("/admin/accounts", { email: ADMIN });
  await page.getByLabel("Search").fill(email);
  await press(page, `Ban ${email}`);
  await finish(page, "Ban");
  await sees(page.getByRole("table"), "Banned");
  await expect(theirs.getMe()).rejects.toMatchObject({ name: "ApiError" });
  await expectAccessible(page);
  await press(page, `Restore ${email}`);
  await sees(page.getByRole("table"), "Not confirmed");

  const name = unique("greeter");
  await page.getByRole("link", { name: "Custom roles" }).click();
  await press(page, "New role");
  await fill(page, "Name", name);
  await fill(page, "Description", MARKUP);
  await page.getByLabel("See teams.").check();
  await finish(page, "Save");
  await sees(page, MARKUP);
  await expectAccessible(page);
  const { items } = await (await apiAs(ADMIN)).listRoles();
  expect(items.find((role) => role.name === name).grants).toEqual([
    { action: "teams:read", reach: "all" },
  ]);
});
