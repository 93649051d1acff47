import { expect, it } from "vitest";
import { answer, press, sees } from "./support/acting.ts";
import { applicant, newEvent } from "./support/applicants.ts";
import { expectAccessible, MARKUP, PHONE, useBrowser } from "./support/browser.ts";

const open = useBrowser();

it("starts a team, lets others join by code or from the list, and hands over the lead", async () => {
  const event = await newEvent();
  const [ada, bo] = [await applicant(event), await applicant(event, { firstName: "Bo" })];
  const leader = await open(`${event.home}/team`, ada);
  await sees(leader, "No open teams yet");
  await leader.getByLabel("Team name").fill(MARKUP);
  await leader.getByLabel("Let anyone find").check();
  await press(leader, "Create team");
  const code = await leader.locator(".team-code").textContent();

  const joiner = await open(`${event.home}/team`, { ...bo, viewport: PHONE });
  await sees(joiner, MARKUP);
  await expectAccessible(joiner);
  await press(joiner, `Join ${MARKUP}`);
  await sees(joiner, "Ada Example");
  expect(await joiner.getByRole("button", { name: /Remove|Disband|New code/ }).count()).toBe(0);

  await leader.reload();
  await expectAccessible(leader);
  await press(leader, "Remove Bo Example");
  await answer(leader, "Remove");
  await sees(leader, "1 of 4 places taken");
  await joiner.reload();
  await joiner.getByLabel("Team code").fill(code.toLowerCase());
  await press(joiner, "Join team");
  await sees(joiner, "2 of 4 places taken");

  await leader.reload();
  await press(leader, "Make leader: Bo Example");
  await answer(leader, "Make leader");
  await leader.getByText("Team settings").waitFor({ state: "detached" });
  expect((await bo.api.getOwnTeam(event.at)).leaderId).toBe(bo.id);
});
