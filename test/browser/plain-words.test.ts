import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { button } from "./support/acting.ts";
import { fillBadly, rawnessOf } from "./support/bad-input.ts";
import { loaded, useBrowser } from "./support/browser.ts";
import { everyForm, filledEvent } from "./support/every-form.ts";

const open = useBrowser();
const FORMS = everyForm(await filledEvent());
const PAGES = join(import.meta.dirname, "../../src/console");

it("knows the way to every form in the pages", () => {
  const inSource = globSync("**/*.tsx", { cwd: PAGES }).flatMap((file) => {
    const forms = readFileSync(join(PAGES, file), "utf8").match(/<Form(Dialog)?\s/g) ?? [];
    return forms.map(() => file.replaceAll("\\", "/"));
  });
  const listed = Object.entries(FORMS).flatMap(([file, ways]) => ways.map(() => file));
  expect(listed.sort()).toEqual(inSource.sort());
});

it.each([
  "Too small: expected string to have >=1 characters.",
  "Must be at least startsAt.",
  "questions.25.askIf.question: The form has no such question.",
  "recipients.2.email: Must be an email address.",
  "Another event has this slug",
  '{"Your header": "email"}',
  "Pass dateOrder=mdy",
])("takes %s for a raw message", (message) => {
  expect(rawnessOf(message)).toBeDefined();
});

/** Submits, agrees to whatever is asked, and gives the messages that then show. */
async function submit(page, submitButton) {
  await submitButton.press("Enter");
  const asked = page.locator("dialog:not(:has(form)) .row > button").first();
  const isBusy = page.locator("[aria-busy=true], .loading").first();
  do {
    if (await asked.isVisible()) await asked.press("Enter");
    await page.waitForTimeout(30);
  } while (await isBusy.isVisible());
  return page.locator(".field-error, .notice.tone-bad").allInnerTexts();
}

const WAYS = Object.entries(FORMS).flatMap(([file, ways]) =>
  ways.filter((way) => typeof way !== "string").map((way) => ({ file, ...way })),
);

it.each(WAYS)("answers bad input in plain words: $file", async (way) => {
  const { email, path, steps, undo, takesAnything = false } = way;
  const page = await open(path, { email });
  // The button of a dialog's form, if there is one, and otherwise of the page's.
  const within = page.locator("dialog:has(form), body:not(:has(dialog form))");
  const submitButton = button(within, steps.at(-1)).and(page.locator("[type=submit]")).last();
  const messages = [];
  for (const [turn, kind] of ["too long", "contradictory", "empty"].entries()) {
    const isBehind = steps.length > 1 && !(await page.locator("dialog").isVisible());
    if (turn === 0 || isBehind || !(await submitButton.isVisible())) {
      if (turn > 0) await Promise.resolve(undo?.()).then(() => page.goto(path));
      await loaded(page);
      for (const step of steps.slice(0, -1)) {
        await (typeof step === "function" ? step(page) : button(page, step).first().press("Enter"));
      }
      if (steps.length > 1) await page.locator("dialog form, main form").first().waitFor();
    }
    await submitButton.waitFor();
    await loaded(page);
    await submitButton.locator("xpath=ancestor::form").evaluate(fillBadly, kind);
    messages.push(...(await submit(page, submitButton)));
  }
  const raw = messages.filter(rawnessOf).map((text) => `${rawnessOf(text)}: ${text.slice(0, 300)}`);
  expect(raw).toEqual([]);
  expect(messages).not.toContain("");
  expect(messages.length === 0).toBe(takesAnything);
});
