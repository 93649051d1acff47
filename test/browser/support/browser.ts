import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { createClient } from "../../../src/sdk/index.ts";

export const BASE_URL = process.env.HACKDESK_URL;
export const ADMIN = "admin@example.com";
export const VOLUNTEER = "volunteer@example.com";
export const PASSWORD = "hackdesk-demo";
export const PHONE = { width: 390, height: 844 };
const DESKTOP = { width: 1280, height: 860 };

/** An answer that must show as these very characters. */
export const MARKUP = "<img src=x onerror=alert(1)>";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error("Put Chromium on PATH, or set CHROMIUM to its program.");
  return found;
}

/** A browser for the test file that calls this. */
export function useBrowser(args = []) {
  const launching = chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", ...args],
  });
  afterAll(async () => (await launching).close());

  /**
   * A tab, signed in as `email` if that is given. The test fails if the page throws, opens an
   * alert, breaks its Content-Security-Policy or calls another host.
   */
  return async function open(path, { email, viewport = DESKTOP, ...options } = {}) {
    const context = await (await launching).newContext({ baseURL: BASE_URL, viewport, ...options });
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => {
      if (dialog.type() !== "beforeunload") faults.push(`alert: ${dialog.message()}`);
      return dialog.accept();
    });
    page.on(
      "console",
      (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()),
    );
    page.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(BASE_URL))
        faults.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    if (email) await context.addCookies([await sessionCookie(email)]);
    await page.goto(path);
    return page;
  };
}

const sessions = new Map();

async function sessionCookie(email) {
  if (!sessions.has(email)) {
    const reply = await fetch(`${BASE_URL}/api/v1/auth/login`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ email, password: PASSWORD, cookie: true }),
    });
    if (!reply.ok) throw new Error(await reply.text());
    const [name, value] = reply.headers.get("set-cookie").split(";")[0].split("=");
    sessions.set(email, { name, value, url: BASE_URL, httpOnly: true });
  }
  return sessions.get(email);
}

/** Call it after a test has signed this person out, since tabs share their session. */
export const forgetSession = (email) => sessions.delete(email);

/** The typed client as someone whose password is the demo's, to arrange what a test needs. */
export async function apiAs(email) {
  return createClient({ baseUrl: BASE_URL, token: (await sessionCookie(email)).value });
}

export const unique = (name) =>
  `${name}-${Date.now().toString(36)}${Math.floor(Math.random() * 1000)}`;

/** A new account with the demo's password. */
export async function signedUp(name = "person") {
  const email = `${unique(name)}@example.com`;
  await createClient({ baseUrl: BASE_URL }).signUp({ body: { email, password: PASSWORD } });
  return { email, api: await apiAs(email) };
}

export async function loaded(page) {
  await page.locator("h1").first().waitFor({ state: "attached" });
  await page.waitForFunction(() => !document.querySelector(".loading"));
}

/** axe finds nothing serious or critical, light or dark, and the page does not scroll sideways. */
export async function expectAccessible(page) {
  await loaded(page);
  // Legacy mode saves opening a second tab for each run, and differs only for pages with frames.
  const axe = () =>
    new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] });
  const { violations } = await axe().analyze();
  await page.emulateMedia({ colorScheme: "dark" });
  const inTheDark = await axe().withRules("color-contrast").analyze();
  await page.emulateMedia({ colorScheme: "light" });
  const grave = [...violations, ...inTheDark.violations]
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" | ")}`);
  expect(grave).toEqual([]);
  expect(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
  ).toBeLessThanOrEqual(0);
}
