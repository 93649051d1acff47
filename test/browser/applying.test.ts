import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { answer, press, sees, tabTo } from "./support/acting.ts";
import {
  ANSWERS,
  accept,
  applicant,
  inHours,
  mailedLink,
  newEvent,
  PDF,
} from "./support/applicants.ts";
import {
  BASE_URL,
  expectAccessible,
  loaded,
  MARKUP,
  PASSWORD,
  PHONE,
  signedUp,
  unique,
  useBrowser,
} from "./support/browser.ts";

const open = useBrowser();

const answersOf = async ({ api }, { at }) => (await api.getOwnStatus(at)).registration?.answers;

it("takes a newcomer from the front page to a submission by keyboard, in under 100 KB", async () => {
  const event = await newEvent({ summary: MARKUP, settings: { requireVerifiedEmail: true } });
  await event.admin.importEventSchools({
    ...event.at,
    file: "name\nZzyzx College\nZzyzx University\n",
  });
  const email = `${unique("newcomer")}@example.com`;
  const page = await open(event.home);
  const type = async (key, text) => {
    await tabTo(page, page.locator(`[name="${key}"]`));
    await page.keyboard.type(text);
  };
  const activate = async (role, name) => {
    await tabTo(page, page.getByRole(role, { name, exact: true }));
    await page.keyboard.press("Enter");
  };

  await sees(page, MARKUP);
  await expectAccessible(page);
  await activate("link", "Apply now");
  await type("email", email);
  await type("password", PASSWORD);
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await page.getByLabel("First name").waitFor();

  const scripts = await page.evaluate(() =>
    performance
      .getEntriesByType("resource")
      .map(({ name }) => name)
      .filter((url) => url.endsWith(".js")),
  );
  let bytes = 0;
  for (const url of scripts) bytes += gzipSync(await (await fetch(url)).bytes()).length;
  console.info(`Front page to form: ${scripts.length} scripts, ${bytes} bytes gzipped`);
  expect(scripts.length).toBeGreaterThan(1);
  expect(bytes).toBeLessThan(100_000);

  await type("answers.firstName", MARKUP);
  await type("answers.lastName", "Example");
  await type("answers.age", "20");
  await type("answers.phone", "555 010 0100");
  await page.getByRole("option", { name: "Canada" }).waitFor({ state: "attached" });
  await type("answers.country", "Canada");
  await type("answers.school", "zzy");
  await page.getByRole("option", { name: "Zzyzx University" }).waitFor();
  await expectAccessible(page);
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await type("answers.levelOfStudy", "Graduate");
  await type("answers.codeOfConduct", " ");
  await type("answers.mlhDataSharing", " ");
  await sees(page, "Confirm your address before you submit");

  const tab = await page.context().newPage();
  await tab.goto(`/mailbox?to=${email}`);
  const opening = page.context().waitForEvent("page");
  await tab.getByRole("link", { name: `${BASE_URL}/links/verify-email` }).click();
  const landing = await opening;
  await expectAccessible(tab);
  await press(landing, "Confirm");
  await sees(landing, "Address confirmed");

  await activate("button", "Submit application");
  await activate("button", "Submit");
  await sees(page, "Your application is in");
  await activate("link", "See my application");
  for (const answer of [MARKUP, "Canada", "Zzyzx University", "Graduate"]) await sees(page, answer);
  await expectAccessible(page);
});

it("shows every error at its field, and asks a minor for a guardian", async () => {
  const event = await newEvent();
  const form = await event.admin.getForm({ ...event.at, form: "mlh" });
  await event.admin.saveForm({
    ...event.at,
    form: "mlh",
    body: { ...form, files: { resume: "required" } },
  });
  const person = await signedUp();
  const page = await open(`${event.home}/application`, { ...person, viewport: PHONE });
  const marked = () =>
    page.locator("[aria-invalid=true]").evaluateAll((all) => all.map(({ name }) => name));

  await press(page, "Submit application");
  await page.locator('[name="answers.firstName"][aria-invalid=true]:focus').waitFor();
  expect(await marked()).toEqual([
    ...Object.keys(ANSWERS)
      .filter((key) => key !== "lastName")
      .map((key) => `answers.${key}`),
    "files.resume",
  ]);
  await expectAccessible(page);

  expect(await page.getByLabel("Guardian's name").count()).toBe(0);
  await page.getByLabel("Age", { exact: true }).fill("16");
  await page.getByLabel("Guardian's name").waitFor();
  await page
    .getByLabel("Resume", { exact: true })
    .setInputFiles({ ...PDF, buffer: Buffer.from("not a PDF") });
  await page.locator(".field-error", { hasText: "PDF" }).waitFor();
  await page.getByLabel("Resume", { exact: true }).setInputFiles(PDF);
  await page.getByRole("link", { name: "cv.pdf" }).waitFor();
  expect(await marked()).not.toContain("answers.age");
  expect(await marked()).not.toContain("files.resume");
});

it("loses no answer to a refused neighbour, a failed save, a reload or leaving", async () => {
  const event = await newEvent();
  const person = await signedUp();
  const page = await open(`${event.home}/application`, person);

  await page.getByLabel("Age", { exact: true }).fill("twenty");
  await page.getByLabel("First name").fill("Ada ");
  await sees(page, "Saved, except 1 marked answer");
  expect(await answersOf(person, event)).toEqual({ firstName: "Ada" });
  expect(await page.getByLabel("First name").inputValue()).toBe("Ada ");

  await page.route("**/me/registration", (route) => route.abort());
  await page.getByLabel("Age", { exact: true }).fill("20");
  await page.getByLabel("Vegan").check();
  await sees(page, "Not saved yet. No connection.");
  await page.reload();
  expect(await page.getByLabel("Vegan").isChecked()).toBe(true);
  await sees(page, "Not saved yet");
  await page.unroute("**/me/registration");
  await sees(page, "Draft saved");

  await page.getByLabel("Last name").fill("Example");
  await page.getByRole("link", { name: "Schedule" }).click();
  await expect
    .poll(() => answersOf(person, event), { timeout: 10_000 })
    .toEqual({ firstName: "Ada", lastName: "Example", age: 20, dietaryRestrictions: ["Vegan"] });
});

it("draws every other type of question, and follows a chain of conditions", async () => {
  const event = await newEvent();
  const ask = (key, type, more) => ({ key, label: key, type, ...more });
  const questions = [
    ask("remote", "boolean"),
    ask("tool", "choice", {
      choices: ["Vim"],
      allowOther: true,
      askIf: { question: "remote", is: "oneOf", value: [false] },
    }),
    ask("since", "date", { askIf: { question: "tool", is: "answered" } }),
    ask("hours", "number"),
    ask("site", "url"),
    ask("topics", "choices", { choices: ["Web"], allowOther: true }),
  ];
  await event.admin.saveForm({
    ...event.at,
    form: "mentor",
    body: { name: "Be a mentor", kind: "mentor", questions },
  });
  const person = await signedUp();
  const page = await open(event.home, person);
  await page.getByRole("link", { name: "Be a mentor" }).click();

  await page.getByLabel("remote").selectOption("No");
  await page.getByLabel("tool").fill("Ed");
  await page.getByLabel("since").fill("2020-02-29");
  await page.getByLabel("hours").pressSequentially("1.05");
  await page.getByLabel("site").fill("example.com/me");
  await page.getByLabel("topics: others").pressSequentially("Web3, Art");
  await sees(page, "Draft saved");
  expect(await answersOf(person, event)).toEqual({
    remote: false,
    tool: "Ed",
    since: "2020-02-29",
    hours: 1.05,
    site: "https://example.com/me",
    topics: ["Web3", "Art"],
  });
  await page.getByLabel("remote").selectOption("Yes");
  await page.getByLabel("since").waitFor({ state: "detached" });
});

it("goes from a guardian's consent through the RSVP to a ticket, and withdraws", async () => {
  const event = await newEvent();
  const guardianEmail = `${unique("guardian")}@example.com`;
  const person = await applicant(event, {
    firstName: MARKUP,
    age: 16,
    guardianName: "Pat",
    guardianEmail,
  });
  const page = await open(event.home, { ...person, viewport: PHONE });
  await sees(page, "waiting for your guardian's consent");

  const guardian = await open(await mailedLink(guardianEmail, "guardian-consent"));
  await sees(guardian, MARKUP);
  await expectAccessible(guardian);
  expect((await person.api.getOwnStatus(event.at)).registration.guardianConsentedAt).toBeNull();
  await press(guardian, "I consent to their taking part");
  await sees(guardian, "Your consent is recorded");

  await accept(event, person);
  await page.reload();
  await sees(page, "Your guardian has given consent");
  await page.getByLabel("Their phone number").fill("soon");
  await press(page, "Yes, I'm coming");
  await page.locator('[name="answers.emergencyContactPhone"][aria-invalid=true]:focus').waitFor();
  await expectAccessible(page);
  await page.getByLabel("Their phone number").fill("555 010 0199");
  await page.keyboard.press("Enter");

  await page.getByRole("link", { name: "Show my ticket" }).click();
  await sees(page, MARKUP);
  await page.getByAltText("Your ticket's QR code").evaluate((image) => image.decode());
  await expectAccessible(page);

  await page.getByRole("link", { name: "Application" }).click();
  await press(page, "Change answers");
  expect(await page.getByLabel("First name").count()).toBe(0);
  await page.getByLabel("Shirt size").selectOption("M");
  await press(page, "Save changes");
  await sees(page, "Your changes are saved");
  await press(page, "Withdraw");
  await answer(page, "Withdraw");
  await sees(page, "Apply again");
  expect((await person.api.getOwnStatus(event.at)).registration).toMatchObject({
    status: "withdrawn",
    answers: { shirtSize: "M", emergencyContactPhone: "555 010 0199" },
  });
});

it("offers the interest list before applications open, and a way off it", async () => {
  const event = await newEvent({ applicationsOpenAt: inHours(24) });
  const email = `${unique("curious")}@example.com`;
  const listed = async () =>
    (await event.admin.listSubscribers(event.at)).items.map((one) => one.email);
  const page = await open(event.home);
  await page.getByLabel("Email").fill(email);
  expect(await page.getByText("Apply now").count()).toBe(0);
  await press(page, "Keep me posted");

  await page.goto(await mailedLink(email, "unsubscribe"));
  await loaded(page);
  expect(await listed()).toEqual([email]);
  await press(page, "Unsubscribe");
  await sees(page, "You are unsubscribed");
  expect(await listed()).toEqual([]);
});
