import { expect, it } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { teamOf } from "../privacy/support.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { applicant, CONFIRMED, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";

it("shows a mentor only those who are coming, and so not who was rejected", async () => {
  const event = await newEvent({ presets: ["mlh", "hackthe6ix"], startsAt: fromNow(DAY) });
  const mentor = await person({ role: "mentor", event });
  const named = (firstName, facts) => applicant(event, { answers: { firstName }, ...facts });
  const rejected = { decision: "rejected", releasedDecision: "rejected" };
  await teamOf(event, await named("Rey", rejected), await named("Coco", CONFIRMED));
  await teamOf(event, await named("Sam", { decision: "accepted" }), await named("Ray", rejected));
  const teamsOf = async (who) => (await ok(who.get(`${event.url}/teams`))).items;
  const names = (teams) =>
    teams.map(({ members }) => members.map(({ name }) => name).sort()).sort();

  const every = await teamsOf(event.organizer);
  expect(names(every)).toEqual([
    ["Coco Example", "Rey Example"],
    ["Ray Example", "Sam Example"],
  ]);
  expect(names(await teamsOf(mentor))).toEqual([[], ["Coco Example"]]);

  advanceClock(2 * DAY);
  const shown = await teamsOf(mentor);
  expect(names(shown)).toEqual([["Coco Example"]]);
  const byId = ({ id }) => mentor.get(`${event.url}/teams/${id}`);
  expect(names([await ok(byId(shown[0]))])).toEqual([["Coco Example"]]);
  expect(await outcome(byId(every.find(({ id }) => id !== shown[0].id)))).toBe(
    "404 team_not_found",
  );

  const headers = { "x-access-token": mentor.token };
  const { message } = await ok(mentor.post(`/e/${event.slug}/api/get/team`, {}, { headers }));
  expect(message.map(({ memberNames }) => memberNames)).toEqual([["Coco Example"]]);
});
