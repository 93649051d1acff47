import { expect, it } from "vitest";
import { answer, finish, press, sees } from "./support/acting.ts";
import { mailedLink } from "./support/applicants.ts";
import {
  ADMIN,
  apiAs,
  expectAccessible,
  forgetSession,
  PASSWORD,
  PHONE,
  signedUp,
  useBrowser,
} from "./support/browser.ts";
import { staffedEvent } from "./support/event-day.ts";

const open = useBrowser();

async function cityOf(email) {
  return (await (await apiAs(email)).getMe()).profile.city;
}

async function endSession({ email, api }) {
  await api.logOut();
  forgetSession(email);
}

async function signInAgain(page) {
  await page.getByRole("dialog").getByLabel("Password").fill(PASSWORD);
  await finish(page, "Sign in");
}

it("asks before a link or the Back button leaves unsaved changes, and not after a save", async () => {
  const { email } = await signedUp();
  const page = await open("/events/demo", { email });
  const goToAccount = () => page.getByRole("banner").locator('a[href="/account"]').click();
  const goHome = () => page.getByRole("banner").getByRole("link").first().click();
  await goToAccount();
  await page.getByLabel("City").fill("Oslo");
  for (const leave of [goHome, () => page.evaluate(() => history.back())]) {
    await leave();
    await answer(page, "Cancel", "Leave without saving?");
    expect(await page.getByLabel("City").inputValue()).toBe("Oslo");
    expect(new URL(page.url()).pathname).toBe("/account");
  }
  await page.evaluate(() => history.back());
  await answer(page, "Leave");
  await page.waitForURL("/events/demo");

  await goToAccount();
  await page.getByLabel("City").fill("Bergen");
  await press(page, "Save profile");
  await sees(page, "Your profile is saved");
  await goHome();
  await page.waitForURL("/events/demo");
});

it("saves from an old tab only what was changed there", async () => {
  const { email, api } = await signedUp();
  const page = await open("/account", { email });
  await page.getByLabel("City").fill("Oslo");
  await api.updateMe({ body: { profile: { pronouns: "they/them" } } });
  await press(page, "Save profile");
  await sees(page, "Your profile is saved");
  expect((await api.getMe()).profile).toEqual({ city: "Oslo", pronouns: "they/them" });
});

it("asks for a sign-in when the session has ended, and then saves what was typed", async () => {
  const person = await signedUp();
  const page = await open("/account", { email: person.email, viewport: PHONE });
  await page.getByLabel("City").fill("Oslo");
  await endSession(person);
  await press(page, "Save profile");
  await sees(page, "What you typed on this page is kept");
  await expectAccessible(page);
  await signInAgain(page);
  await sees(page, "Your profile is saved");
  expect(await cityOf(person.email)).toBe("Oslo");
});

it("does not save an old tab's work for whoever has signed in since", async () => {
  const [first, second] = [await signedUp(), await signedUp()];
  const page = await open("/account", { email: first.email });
  await page.getByLabel("City").fill("Oslo");
  const data = { email: second.email, password: PASSWORD, cookie: true };
  await page.request.post("/api/v1/auth/login", { data });
  await press(page, "Save profile");
  await sees(page, `${second.email} has signed in on this browser since`);
  await signInAgain(page);
  await sees(page, "Your profile is saved");
  expect([await cityOf(first.email), await cityOf(second.email)]).toEqual(["Oslo", undefined]);
});

it("does not turn a person away at the door because the volunteer's session has ended", async () => {
  const { api, at, base, expected } = await staffedEvent();
  const { ticket } = await expected("Ada", "Example");
  const volunteer = await signedUp();
  const token = (await mailedLink(volunteer.email, "verify-email")).split("#token=")[1];
  await volunteer.api.verifyEmail({ body: { token } });
  await api.createEventRoleBinding({ ...at, body: { email: volunteer.email, role: "volunteer" } });
  const page = await open(`${base}/scanner`, { email: volunteer.email, viewport: PHONE });
  await sees(page, "saved for offline use");
  await endSession(volunteer);
  const scan = async () => {
    await page.keyboard.type(ticket);
    await page.keyboard.press("Enter");
  };
  await scan();
  await signInAgain(page);
  await sees(page, "Not checked. Scan again");
  await scan();
  await page.getByRole("heading", { name: "Checked in", exact: true }).waitFor();
});

it("lets the second tap of a double tap on a dialog's button hit nothing", async () => {
  const { base } = await staffedEvent();
  const page = await open(`${base}/manage/checkpoints`, { email: ADMIN, viewport: PHONE });
  await press(page, "Add a checkpoint");
  await page.evaluate(() => {
    window.tapsBeneath = 0;
    document.addEventListener("click", (tap) => {
      if (!tap.composedPath().some((node) => node.localName === "dialog")) window.tapsBeneath++;
    });
  });
  await page.getByRole("button", { name: "Cancel" }).dblclick();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  expect(await page.evaluate(() => window.tapsBeneath)).toBe(0);
});
