import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createClient } from "../../src/sdk/index.ts";
import { answer, press, sees } from "./support/acting.ts";
import { mailedLink, newEvent } from "./support/applicants.ts";
import {
  ADMIN,
  apiAs,
  BASE_URL,
  expectAccessible,
  MARKUP,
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
  await sees(page, "password will be removed");
  await answer(page, "Confirm and remove it");
  await page.getByRole("link", { name: "Choose a password" }).click();
  await page.getByLabel("Email").fill(email);
  await press(page, "Send the link");
  await sees(page, "Open the local mailbox");
  await expectAccessible(page);

  await page.goto(await mailedLink(email, "reset-password"));
  await page.getByLabel("New password").fill("another password");
  await press(page, "Save and sign in");
  await signedIn(page);
  await stranger.logIn({ body: { email, password: "another password" } });
});

it("says whose link it is, and asks for no password once the address is confirmed", async () => {
  const [mine, theirs] = [await signedUp(), await signedUp()];
  const link = await mailedLink(theirs.email, "verify-email");
  const page = await open(link, { ...mine, viewport: PHONE });
  await sees(page, `This link confirms ${theirs.email}`);
  await sees(page, `You are signed in as ${mine.email}, which is another account.`);
  await page.getByLabel("Password").waitFor();

  await stranger.requestSignInLink({ body: { email: theirs.email } });
  const token = (await mailedLink(theirs.email, "sign-in")).split("#token=")[1];
  await stranger.confirmSignInLink({ body: { token } });
  await page.reload();
  await sees(page, `${theirs.email} is confirmed already`);
  expect(await page.getByLabel("Password").count()).toBe(0);
});

it("tells the owner of a filed registration to confirm their address, and then shows it", async () => {
  const { admin, at, home } = await newEvent();
  const person = await signedUp();
  await admin.createRegistration({ ...at, body: { email: person.email, submit: false } });
  const page = await open(`${home}/application`, { ...person, viewport: PHONE });
  await sees(page, "Confirm your address to see your registration");
  for (const path of [`${home}/team`, home]) {
    await page.goto(path);
    await sees(page, "Confirm your address to see your registration");
  }
  expect(await page.getByRole("link", { name: "Apply now" }).count()).toBe(0);
  await expectAccessible(page);

  const token = (await mailedLink(person.email, "verify-email")).split("#token=")[1];
  await person.api.verifyEmail({ body: { token } });
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await page.getByText("Draft", { exact: true }).waitFor();
});

it("takes the demo's reviewer to an application", async () => {
  const page = await open("/events/demo/manage/review", { email: "reviewer@example.com" });
  await sees(page, "Motivation");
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
    await sees(page, outcome);
  }
});

it("lets an invited newcomer choose a password and take the role", async () => {
  const { admin, at, home } = await newEvent();
  const email = `${unique("invited")}@example.com`;
  await admin.createEventInvitations({ ...at, body: { emails: [email], roles: ["judge"] } });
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
  await sees(page, "Your public page");
  await sees(page, "This device");
  await expectAccessible(page);

  const askFor = async (address) => {
    await page.getByLabel("New address").fill(address);
    await page.getByLabel("Your password").fill(PASSWORD);
    await press(page, "Change address");
    await sees(page, `It changes to ${address}`);
  };
  await askFor(`typo-${email}`);
  await page.reload();
  await sees(page, `It changes to typo-${email}`);
  await press(page, "Cancel the change");
  await sees(page, "The change is cancelled");
  await page.goto(await mailedLink(`typo-${email}`, "change-email"));
  await sees(page, "If you need another");
  await page.goto("/account");
  await askFor(email);
  await page.goto(await mailedLink(email, "change-email"));
  await press(page, "Confirm");
  await sees(page, `${email} is confirmed`);

  await page.goto("/account");
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill("another password");
  await press(page, "Change password");
  await sees(page, "Your password is set");
  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download my data" }).click();
  const data = JSON.parse(readFileSync(await (await downloading).path(), "utf8"));
  expect(data.account).toMatchObject({ email, username });

  await press(page, "Erase my account");
  await page.getByLabel(`Type ${email}`).fill(email);
  await page.getByLabel("Password", { exact: true }).fill("another password");
  await answer(page, "Erase for good");
  await sees(page, "Your account has been erased");
  await page.getByRole("link", { name: "Sign in" }).waitFor();
  await expect(stranger.getProfile({ username })).rejects.toMatchObject({ status: 404 });
});

// The shared server has an admin, a mailbox and no outside service, so the rest stand in for those replies.
it("says how to finish set-up where there is no admin, and posts the link's token", async () => {
  const page = await open("/links/setup");
  await sees(page, "This link is incomplete");
  await page.route("**/events/current", (route) =>
    route.fulfill({ status: 404, json: { code: "event_not_found" } }),
  );
  await page.route("**/api/v1/setup", (route) => route.fulfill({ json: { needed: true } }), {
    times: 1,
  });
  await page.goto("/");
  await sees(page, "SETUP_TOKEN");
  await expectAccessible(page);

  await page.goto("/links/setup#token=a+long/secret=of-ones-own");
  await page.getByLabel("Email").fill("first@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  const posting = page.waitForResponse("**/api/v1/setup");
  await press(page, "Become the admin");
  const reply = await posting;
  expect(reply.request().postDataJSON().token).toBe("a+long/secret=of-ones-own");
  await sees(page, (await reply.json()).detail);
});

it("has no mailbox on a deployment", async () => {
  const page = await open("/sign-in");
  await page.route("**/dev/mail*", (route) => route.fulfill({ status: 404, json: {} }));
  await page.goto("/mailbox");
  await sees(page, "This site has no mailbox");
});

it("offers each outside provider, and explains a failed return from one", async () => {
  const page = await open("/sign-in");
  const json = { items: [{ name: "github", label: "GitHub", url: "" }] };
  await page.route("**/auth/providers", (route) => route.fulfill({ json }));
  await page.goto("/sign-in?next=/account&error=provider_refused");
  await sees(page, "did not confirm who you are");
  expect(await page.getByRole("link", { name: "Continue with GitHub" }).getAttribute("href")).toBe(
    "/api/v1/auth/providers/github/start?redirectTo=%2Faccount",
  );
});

it("sends someone to Discord where it is set up, and unlinks them", async () => {
  const { email, api } = await signedUp();
  const [admin, at] = [await apiAs(ADMIN), { event: "current" }];
  expect(await api.getOwnDiscord(at)).toMatchObject({ link: null, linkable: false });
  const token = (await mailedLink(email, "verify-email")).split("#token=")[1];
  await api.verifyEmail({ body: { token } });
  await admin.admitWalkIn({ ...at, body: { email, incomplete: true } });
  await admin.verifyDiscordMember({
    ...at,
    body: { email, discordId: String(Date.now()), username: MARKUP },
  });
  const page = await open("/account", { email });
  await sees(page, `Linked to ${MARKUP}`);

  const json = { link: null, roles: [], linkable: true };
  await page.route("**/me/discord", (route) =>
    route.request().method() === "GET" ? route.fulfill({ json }) : route.fallback(),
  );
  await page.route("**/me/discord/flows", (route) =>
    route.fulfill({ json: { url: "/account?error=discord_account_taken" } }),
  );
  await press(page, "Unlink Discord");
  await answer(page, "Unlink");
  await press(page, "Link Discord");
  await sees(page, "linked to someone else");
  expect((await api.getOwnDiscord(at)).link).toBeNull();
});
