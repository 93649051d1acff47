import { expect, it } from "vitest";
import { applicant, CONFIRMED, newEvent } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { decideNow, ranked, seatsTaken, statuses, WAITLISTED } from "./support.ts";

it("offers a seat that was given up to another, though its holder ranks higher", async () => {
  const event = await newEvent({ seats: 1, settings: { refillWaitlist: true } });
  const [best] = await ranked(event, 2, (place) => (place === 0 ? CONFIRMED : WAITLISTED));
  await ok(best.post(`${event.url}/me/waitlist`));
  expect(await statuses(event)).toEqual(["waitlisted", "accepted"]);

  await ok(event.organizer.patch(event.url, { seats: 2 }));
  expect(await statuses(event)).toEqual(["accepted", "accepted"]);
});

it("frees a seat that only a check-in held when that is undone", async () => {
  const event = await newEvent({ seats: 1 });
  const hacker = await applicant(event, { ...CONFIRMED, checkedInAt: Date.now() });
  await decideNow(event, hacker, "rejected");
  expect(await seatsTaken(event)).toBe(1);
  await ok(event.organizer.delete(`${event.url}/check-ins/${hacker.registrationId}`));
  expect(await seatsTaken(event)).toBe(0);
});
