import { expect, it } from "vitest";
import { applicant, CONFIRMED, newEvent } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { find } from "./support.ts";

it("gives an event its preset's saved filters, each of which runs", async () => {
  const event = await newEvent({ presets: ["mlh", "hackthe6ix"] });
  const { registrationId } = await applicant(event, CONFIRMED);
  const { items } = await ok(event.organizer.get(`${event.url}/saved-filters`));
  const found = [];
  for (const { name } of items) {
    found.push(await find(event.organizer, event, undefined, { savedFilter: name }));
  }
  expect(found).toContainEqual([registrationId]);
  expect(found).toContainEqual([]);
});
