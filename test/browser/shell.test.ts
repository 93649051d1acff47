import { expect, it } from "vitest";
import { press, sees } from "./support/acting.ts";
import { ADMIN, BASE_URL, expectAccessible, loaded, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

it("shows a refusal at its field, and moves the focus there", async () => {
  const page = await open("/sign-in", { viewport: PHONE });
  await page.getByLabel("Email").fill("not an address");
  await page.getByLabel("Password").fill("whatever it is");
  await page.keyboard.press("Enter");
  await page.locator("[name=email][aria-invalid=true]:focus").waitFor();
  await expectAccessible(page);
});

it("shows a phone the event's whole name, and where it is in both menus", async () => {
  const page = await open("/events/demo/manage/audit-trail", { email: ADMIN, viewport: PHONE });
  await loaded(page);
  const isInView = await page
    .locator("nav [aria-current]")
    .evaluateAll((links) =>
      links
        .map((link) => link.getBoundingClientRect())
        .map(({ left, right }) => left >= 0 && right <= innerWidth),
    );
  expect(isInView).toEqual([true, true]);
  const name = page.getByRole("banner").getByText("Demo Hacks");
  expect(await name.evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0);
});

it("shows that a page is loading, then why it failed, and tries again", async () => {
  const page = await open("/events/demo");
  const stalled = Promise.withResolvers();
  await page.route("**/api/v1/events/demo/schedule", (route) => stalled.resolve(route));
  await page.getByRole("link", { name: "Schedule" }).click();
  const route = await stalled.promise;
  await page.getByRole("status", { name: "Loading" }).waitFor();
  await route.abort();
  await sees(page, "The server cannot be reached");
  await expectAccessible(page);
  await page.unrouteAll();
  await press(page, "Try again");
  await sees(page, "Opening ceremony");
});

it("offers a way on from an event that does not exist", async () => {
  const page = await open("/events/no-such-event/team");
  await page.getByRole("link", { name: "Go to the start" }).click();
  await page.waitForURL("/events/demo");
});

it("serves its pages under a strict policy, and leaves other paths to the Worker", async () => {
  const policyAt = async (path) =>
    (await fetch(BASE_URL + path)).headers.get("content-security-policy");
  for (const path of ["/", "/sign-in", "/events/demo/team", "/links/verify-email"]) {
    expect(await policyAt(path)).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self';/,
    );
  }
  expect(await policyAt("/docs")).toMatch(/^default-src 'self'/);
  expect(await (await fetch(`${BASE_URL}/no-such-page`)).json()).toMatchObject({
    code: "route_not_found",
  });
});
