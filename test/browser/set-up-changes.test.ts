import { expect, it } from "vitest";
import { answer, finish, press, sees } from "./support/acting.ts";
import { accept, applicant, inHours, newEvent } from "./support/applicants.ts";
import { ADMIN, expectAccessible, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

const ASKING = "Save this change?";

const gone = (page) => page.getByRole("dialog").first().waitFor({ state: "detached" });

async function addConsent(page, label) {
  await press(page, "Add a question");
  await page.getByLabel("Question", { exact: true }).fill(label);
  await page.getByLabel("Kind of answer").selectOption("A box to agree");
  await finish(page, "Save");
}

it("gives a new question nobody's old answer, and puts a removed one back", async () => {
  const event = await newEvent();
  const page = await open(`${event.home}/manage/forms/mlh`, { email: ADMIN, viewport: PHONE });
  const photos = "I agree to the photo policy";
  await addConsent(page, photos);
  const { id, email } = await applicant(event, { iAgreeToThe: true });
  const agreed = async () => {
    const { answers } = await event.admin.getRegistration({ ...event.at, registration: id });
    return Object.keys(answers).filter((key) => key.startsWith("iAgree"));
  };

  await press(page, `Remove ${photos}`);
  await sees(page.getByRole("dialog"), "1 person");
  await sees(page.getByRole("dialog"), email);
  await expectAccessible(page);
  await finish(page, "Remove");
  await sees(page, "Its answers are kept.");
  await addConsent(page, "I agree to the liability waiver");
  expect(await agreed()).toEqual([]);

  await press(page, `Put back ${photos}`);
  await finish(page, "Save the change");
  await page.getByRole("button", { name: `Edit ${photos}` }).waitFor();
  expect(await agreed()).toEqual(["iAgreeToThe"]);
});

it("rewords a choice for its holders and filters, and names what blocks a removal", async () => {
  const event = await newEvent();
  const { admin, at, home } = event;
  const holder = await applicant(event, { shirtSize: "S" });
  const filter = { field: "answers.shirtSize", op: "eq", value: "S" };
  await admin.saveFilter({ ...at, savedFilter: "small-shirts", body: { filter } });
  const form = await admin.getForm({ ...at, form: "mlh" });
  const shirt = form.questions.find(({ key }) => key === "shirtSize");

  const page = await open(`${home}/manage/forms/mlh`, { email: ADMIN, viewport: PHONE });
  await press(page, `Remove ${shirt.label}`);
  await sees(page.getByRole("dialog"), "The saved filter “Small shirts”");
  await finish(page, "Go back");

  await press(page, `Edit ${shirt.label}`);
  await page.getByLabel("Wording of S", { exact: true }).fill("Small");
  await page.keyboard.press("Escape");
  await answer(page, "Cancel", "Close without saving?");
  await expectAccessible(page);
  const questions = form.questions.map((one) => (one === shirt ? { ...one, help: "Unisex" } : one));
  await admin.saveForm({ ...at, form: "mlh", body: { ...form, questions } });
  await answer(page, "Save");
  await sees(page, "They chose “S”, and their answer will read “Small”.");
  await answer(page, "Save the change", ASKING);
  await gone(page);
  const saved = (await admin.getForm({ ...at, form: "mlh" })).questions;
  expect(saved.find(({ key }) => key === "shirtSize")).toEqual({
    ...shirt,
    help: "Unisex",
    choiceLabels: { S: "Small" },
  });
  await sees(await open(`${home}/application`, { email: holder.email }), /^Small$/);

  await page.goto(`${home}/manage/saved-filters`);
  await sees(page, "“Small”");
  await expectAccessible(page);
  await press(page, "Edit Small shirts");
  await sees(page, "This matches 1 person.");
  await page.getByLabel("Value").selectOption("M");
  await answer(page, "Save");
  await sees(page, "It will match 0 people. Now it matches 1 person.");
  await answer(page, "Change", /^Change the filter/);
  await sees(page, "Saved the filter.");
  expect(
    JSON.stringify((await admin.getSavedFilter({ ...at, savedFilter: "small-shirts" })).filter),
  ).toContain('"M"');
});

it("asks before a deadline ends offers, warns of one after the event, and follows a reworded track", async () => {
  const event = await newEvent({ rsvpDeadlineAt: inHours(48), settings: { prizeTracks: ["AI"] } });
  await accept(event, await applicant(event));
  const before = await event.admin.getEvent(event.at);
  const page = await open(`${event.home}/manage/settings`, { email: ADMIN, viewport: PHONE });
  for (const [typed, warning] of [
    ["2020-01-01T12:00", /1 person: .*Unanswered offers expire at once/],
    ["2090-01-01T12:00", "The RSVP deadline is after the event ends."],
  ]) {
    await page.getByLabel("RSVP deadline").fill(typed);
    await press(page, "Save settings");
    await sees(page.getByRole("dialog"), warning);
    await expectAccessible(page);
    await finish(page, "Cancel");
    await sees(page, "Nothing was saved.");
  }
  expect(await event.admin.getEvent(event.at)).toEqual(before);

  await page.reload();
  await page.getByLabel("Wording of AI").fill("Best AI");
  await page.getByLabel("More prize tracks").fill("Games");
  const sent = page.waitForRequest((request) => request.method() === "PATCH");
  await press(page, "Save settings");
  expect((await sent).postDataJSON().renamedTracks).toEqual([{ from: "AI", to: "Best AI" }]);
  await sees(page, "The settings are saved.");
});

it("lets staff mark a decided person, and warns before a decision's mail goes to others", async () => {
  const event = await newEvent();
  const [accepted] = [await applicant(event), await applicant(event)];
  await accept(event, accepted);
  const page = await open(`${event.home}/manage/registrations/${accepted.id}`, { email: ADMIN });
  await press(page, "Give marks");
  await page
    .getByLabel(/out of 5/)
    .first()
    .waitFor();
  for (const box of await page.getByLabel(/out of 5/).all()) await box.fill("4");
  await finish(page, "Save");
  await sees(page, "Score 80");

  await page.goto(`${event.home}/manage/registrations`);
  await page
    .getByRole("checkbox", { name: /^Select all/ })
    .or(page.getByRole("button", { name: /^Select all/ }))
    .first()
    .click();
  await press(page, "Mail");
  await page.getByLabel("Template").selectOption("accepted");
  await sees(page, "“Accepted” is not true for 1 person: 1 told no decision yet.");
});
