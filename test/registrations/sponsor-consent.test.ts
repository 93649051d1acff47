import { expect, it } from "vitest";
import { eventWithForm, mine, putForm, save } from "../support/applying.ts";
import { person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";

const CONSENT = { key: "shareWithSponsors", type: "consent" };

async function consenting() {
  const event = await eventWithForm({ questions: [CONSENT] });
  const [hacker, sponsor] = [await person(), await person({ role: "sponsor", event })];
  await ok(hacker.post(`${mine(event)}/submit`, { answers: { shareWithSponsors: true } }));
  const isShared = async () =>
    (await sponsor.get(`${event.url}/registrations/export`)).text.includes(hacker.email);
  expect(await isShared()).toBe(true);
  return { event, hacker, isShared };
}

it("can be taken back on a locked form", async () => {
  const { event, hacker, isShared } = await consenting();
  await ok(save(hacker, event, { shareWithSponsors: false }));
  expect(await isShared()).toBe(false);
  const again = save(hacker, event, { shareWithSponsors: true });
  expect(await outcome(again)).toBe("409 registration_locked");
});

it.each([
  ["drops the question", []],
  ["keeps applicants from changing it", [{ ...CONSENT, write: ["staff"] }]],
])("ends when the form %s", async (_, questions) => {
  const { event, isShared } = await consenting();
  await ok(putForm(event, "custom", { questions: [{ ...CONSENT, label: "Reworded" }] }));
  expect(await isShared()).toBe(true);
  await ok(putForm(event, "custom", { questions }));
  expect(await isShared()).toBe(false);
});
