import { expect, it } from "vitest";
import { BASE_URL, expectAccessible, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

it("shows a refusal at its field, and moves the focus there", async () => {
  const page = await open("/sign-in", { viewport: PHONE });
  await page.getByLabel("Email").fill("not an address");
  await page.getByLabel("Password").fill("whatever it is");
  await page.keyboard.press("Enter");
  await page.locator("[name=email][aria-invalid=true]:focus").waitFor();
  await expectAccessible(page);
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
