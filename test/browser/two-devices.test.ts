import { expect, it } from "vitest";
import { answer, finish, press, sees } from "./support/acting.ts";
import {
  ANSWERS,
  accept,
  applicant,
  inHours,
  mailedLink,
  newEvent,
  PDF,
} from "./support/applicants.ts";
import { ADMIN, expectAccessible, PHONE, signedUp, unique, useBrowser } from "./support/browser.ts";

const open = useBrowser();

const ESSAY = "What would you like to build or learn?";
const SAVES = "**/me/registration";

async function drafter() {
  const [event, person] = [await newEvent(), await signedUp()];
  const save = (answers) => person.api.saveOwnRegistration({ ...event.at, body: { answers } });
  await save(ANSWERS);
  const page = await open(`${event.home}/application`, { email: person.email, viewport: PHONE });
  const stored = async () => (await person.api.getOwnStatus(event.at)).registration;
  return { ...event, ...person, page, essay: page.getByLabel(ESSAY), save, stored };
}

async function submit(page) {
  await press(page, "Submit application");
  await answer(page, "Submit");
}

it("never replays half an essay over the finished one, and catches up on return to the tab", async () => {
  const { page, essay, save, stored } = await drafter();
  await page.route(SAVES, (route) => route.abort());
  await essay.fill("Half");
  await sees(page, "Not saved yet");
  await save({ motivation: "Half, and the rest" });
  await page.reload();
  await page.unroute(SAVES);
  await sees(page, "Draft saved");
  expect(await essay.inputValue()).toBe("Half, and the rest");

  await save({ motivation: "Better" });
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await expect.poll(() => essay.inputValue(), { timeout: 20_000 }).toBe("Better");
  expect((await stored()).answers.motivation).toBe("Better");

  // On a phone the good news stays at the top of the page, clear of the questions.
  await essay.scrollIntoViewIfNeeded();
  expect((await page.getByText("Draft saved").boundingBox()).y).toBeLessThan(0);
});

it("lets the person choose where both devices changed an answer, and merges the rest", async () => {
  const { page, essay, save, stored } = await drafter();
  await essay.waitFor();
  await save({ motivation: "From the laptop", firstName: "Grace" });
  await essay.fill("From the phone");
  await sees(page.getByRole("dialog"), "From the laptop");
  await expectAccessible(page);
  await answer(page, "Cancel");
  expect((await stored()).answers.motivation).toBe("From the laptop");

  await press(page, "Choose what to keep");
  await page.getByRole("radio", { name: /^Both/ }).check();
  await finish(page, "Keep this");
  await sees(page, "Draft saved");
  expect((await stored()).answers).toMatchObject({
    motivation: "From the laptop\n\nFrom the phone",
    firstName: "Grace",
  });
});

it("submits only what the screen shows, after its upload, and outlasts a lost reply", async () => {
  const { page, essay, save, stored } = await drafter();
  await essay.waitFor();
  await save({ motivation: "Unseen" });
  await submit(page);
  await sees(page, "nothing was submitted");
  expect([await essay.inputValue(), (await stored()).status]).toEqual(["Unseen", "draft"]);

  const slowLink = Promise.withResolvers();
  await page.route("**/files/resume*", (route) => slowLink.promise.then(() => route.continue()));
  await page.route(`${SAVES}/submit`, (route) => route.fetch().then(() => route.abort()), {
    times: 1,
  });
  await page.getByLabel("Resume", { exact: true }).setInputFiles(PDF);
  await sees(page, "Uploading…");
  await press(page, "Submit application");
  expect((await stored()).status).toBe("draft");
  slowLink.resolve();
  await answer(page, "Submit");
  await sees(page, "Can't make it?");
  expect(await stored()).toMatchObject({
    status: "submitted",
    files: { resume: { name: PDF.name } },
  });
});

it("shows a reworded consent before it is submitted", async () => {
  const { page, essay, admin, at, stored } = await drafter();
  await essay.waitFor();
  const form = await admin.getForm({ ...at, form: "mlh" });
  form.questions.find(({ key }) => key === "codeOfConduct").label = "I give up my project.";
  await admin.saveForm({ ...at, form: "mlh", body: form });
  await submit(page);
  await sees(page, "I give up my project.");
  expect((await stored()).status).toBe("draft");
});

it("keeps in view what was typed into a draft that was submitted elsewhere", async () => {
  const { page, essay, api, at } = await drafter();
  await essay.waitFor();
  await api.submitOwnRegistration({ ...at, body: {} });
  await essay.fill("Too late");
  await sees(page, "Typed here, but not in your application");
  await sees(page, "Too late");
});

it("keeps a colleague's note when an old tab moves a deadline", async () => {
  const event = await newEvent();
  const target = { ...event.at, registration: (await applicant(event)).id };
  const page = await open(`${event.home}/manage/registrations/${target.registration}`, {
    email: ADMIN,
  });
  await page.getByText("Personal deadlines").click();
  await event.admin.updateRegistration({ ...target, body: { staffNotes: "Needs a ramp" } });
  await page.getByLabel("May apply until").fill("2090-01-01T12:00");
  await press(page, "Save");
  await sees(page, "Saved.");
  expect(await page.getByLabel("Staff notes").inputValue()).toBe("Needs a ramp");
  expect(await event.admin.getRegistration(target)).toMatchObject({
    staffNotes: "Needs a ramp",
    personalDeadlines: { applicationsCloseAt: "2090-01-01T12:00:00.000Z" },
  });
});

it("keeps an organiser's corrections to a project, and lets a member take over from a rejected leader", async () => {
  const event = await newEvent({ startsAt: inHours(-1), settings: { prizeTracks: ["Games"] } });
  const { admin, at, home } = event;
  const [leader, maker] = [await applicant(event, { firstName: "Lee" }), await applicant(event)];
  const { code } = await leader.api.createOwnTeam(at);
  await maker.api.joinTeam({ ...at, body: { code } });
  await accept(event, maker);
  await maker.api.submitOwnRsvp({ ...at, body: { attending: true } });
  await admin.setRegistrationDecision({
    ...at,
    registration: leader.id,
    body: { decision: "rejected", release: true },
  });
  await admin.updateEvent({ ...at, body: { applicationsCloseAt: inHours(-1) } });

  const page = await open(`${home}/team`, { email: maker.email, viewport: PHONE });
  await sees(page, "Not coming");
  await expectAccessible(page);
  await press(page, "Take over the lead");
  await finish(page, "Take over");
  await sees(page, "Team settings");
  await press(page, "Remove Lee Example");
  await finish(page, "Remove");
  await sees(page, "1 of 4 places taken");

  const { id } = await maker.api.updateOwnProject({ ...at, body: { title: "Kiet" } });
  await page.goto(`${home}/project`);
  await page.getByLabel("Link to a video").fill("https://example.com/video");
  await admin.updateProject({ ...at, project: id, body: { title: "Kite", tracks: ["Games"] } });
  await press(page, "Save project");
  await sees(page, "Your project is saved.");
  expect(await maker.api.getOwnProject(at)).toMatchObject({
    title: "Kite",
    tracks: ["Games"],
    videoUrl: "https://example.com/video",
  });

  const rejected = await open(`${home}/application`, { email: leader.email });
  await sees(rejected, "You have no place to give up");
  await press(rejected, "Withdraw");
  await sees(rejected, "you cannot apply again");
});

it("tells a minor how to correct their guardian, whose page outlasts a reload", async () => {
  const [event, guardianEmail] = [await newEvent(), `${unique("guardian")}@example.com`];
  const minor = await applicant(event, { age: 16, guardianName: "Pat", guardianEmail });
  await accept(event, minor);
  await minor.api.submitOwnRsvp({
    ...event.at,
    body: { attending: true, answers: { emergencyContactName: "Pat" } },
  });
  const page = await open(`${event.home}/application`, { email: minor.email });
  await sees(page, "If the address is wrong, choose Change answers");
  await press(page, "Change answers");
  await page.getByLabel("Emergency contact").fill("Sam");
  await press(page, "Save changes");
  await sees(page, "Your changes are saved.");

  const guardian = await open(await mailedLink(guardianEmail, "guardian-consent"));
  await press(guardian, "I consent to their taking part");
  await sees(guardian, "Your consent is recorded.");
  await guardian.reload();
  await sees(guardian, "Your consent is recorded.");
});
