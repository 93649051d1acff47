import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createClient } from "../../src/sdk/index.ts";
import { agree, mailedLink, newEvent, press, see } from "./support/applicants.ts";
import {
  BASE_URL,
  expectAccessible,
  PASSWORD,
  PHONE,
  signedUp,
  unique,
  useBrowser,
} from "./support/browser.ts";

const open = useBrowser();
const stranger = createClient({ baseUrl: BASE_URL });
const signedIn = (page) => page.getByRole("link", { name: "Account", exact: true }).waitFor();

it("asks for the password before confirming an address on another device", async () => {
  const { email, api } = await signedUp();
  const link = await mailedLink(email, "verify-email");
  const page = await open(link, { viewport: PHONE });
  await expectAccessible(page);
  expect((await api.getMe()).emailVerifiedAt).toBeNull();

  await page.getByLabel("Password").fill(PASSWORD);
  await press(page, "Confirm");
  await signedIn(page);
  expect(await api.getMe()).toMatchObject({
    emailVerifiedAt: expect.any(String),
    hasPassword: true,
  });
});

it("says what confirming without the password loses, and leads on to a new one", async () => {
  const { email } = await signedUp();
  const page = await open(await mailedLink(email, "verify-email"));
  await press(page, "I don't have it");
  await see(page, "password will be removed");
  await agree(page, "Confirm and remove it");
  await page.getByRole("link", { name: "Choose a password" }).click();
  await page.getByLabel("Email").fill(email);
  await press(page, "Send the link");
  await see(page, "Open the local mailbox");
  await expectAccessible(page);

  await page.goto(await mailedLink(email, "reset-password"));
  await page.getByLabel("New password").fill("another password");
  await press(page, "Save and sign in");
  await signedIn(page);
  await stranger.logIn({ body: { email, password: "another password" } });
});

it("signs in by a mailed link, once", async () => {
  const { email } = await signedUp();
  const page = await open("/sign-in");
  await press(page, "Get a link by mail");
  await page.getByLabel("Email").fill(email);
  await press(page, "Send the link");
  const link = await mailedLink(email, "sign-in");
  for (const outcome of ["Sign out", "has already been used"]) {
    await page.goto(link);
    await press(page, "Sign in");
    await see(page, outcome);
  }
});

it("lets an invited newcomer choose a password and take the role", async () => {
  const { admin, at, home } = await newEvent();
  const email = `${unique("invited")}@example.com`;
  await admin.inviteToEvent({ ...at, body: { emails: [email], roles: ["judge"] } });
  const page = await open(await mailedLink(email, "invitation"));
  await page.getByLabel("Choose a password").fill(PASSWORD);
  await expectAccessible(page);
  await press(page, "Accept");
  await page.waitForURL(home);
  expect((await admin.listEventRoleBindings(at)).items).toMatchObject([{ email, role: "judge" }]);
});

it("edits the profile, address and password, hands over the data and erases the account", async () => {
  const person = await signedUp();
  const username = unique("ada");
  const email = `${username}@example.com`;
  const page = await open("/account", { ...person, viewport: PHONE });
  await page.getByLabel("Username").fill(username);
  await press(page, "Save profile");
  await see(page, "Your public page");
  await see(page, "This device");
  await expectAccessible(page);

  await page.getByLabel("New address").fill(email);
  await page.getByLabel("Your password").fill(PASSWORD);
  await press(page, "Change address");
  await page.goto(await mailedLink(email, "change-email"));
  await press(page, "Confirm");
  await see(page, `${email} is confirmed`);

  await page.goto("/account");
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill("another password");
  await press(page, "Change password");
  await see(page, "Your password is set");
  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download my data" }).click();
  const data = JSON.parse(readFileSync(await (await downloading).path(), "utf8"));
  expect(data.account).toMatchObject({ email, username });

  await press(page, "Erase my account");
  await page.getByLabel(`Type ${email}`).fill(email);
  await page.getByLabel("Password", { exact: true }).fill("another password");
  await agree(page, "Erase for good");
  await page.getByRole("link", { name: "Sign in" }).waitFor();
  await expect(stranger.getProfile({ username })).rejects.toMatchObject({ status: 404 });
});

// The shared server has an admin and a mailbox, so the rest stand in for those replies.
it("says how to finish set-up where there is no admin, and posts the link's token", async () => {
  const page = await open("/links/setup");
  await see(page, "This link is incomplete");
  await page.route("**/events/current", (route) =>
    route.fulfill({ status: 404, json: { code: "event_not_found" } }),
  );
  await page.route("**/api/v1/setup", (route) => route.fulfill({ json: { needed: true } }), {
    times: 1,
  });
  await page.goto("/");
  await see(page, "SETUP_TOKEN");
  await expectAccessible(page);

  await page.goto("/links/setup#token=a+long/secret=of-ones-own");
  await page.getByLabel("Email").fill("first@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  const posting = page.waitForResponse("**/api/v1/setup");
  await press(page, "Become the admin");
  const reply = await posting;
  expect(reply.request().postDataJSON().token).toBe("a+long/secret=of-ones-own");
  await see(page, (await reply.json()).detail);
});

it("has no mailbox on a deployment", async () => {
  const page = await open("/sign-in");
  await page.route("**/dev/mail*", (route) => route.fulfill({ status: 404, json: {} }));
  await page.goto("/mailbox");
  await see(page, "This site has no mailbox");
});
