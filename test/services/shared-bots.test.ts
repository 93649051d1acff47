import { expect, it } from "vitest";
import { newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";

it.each([
  ["slackChannelId", "C0NEWS", "C0STAFF"],
  ["discordGuildId", "1", "2"],
])("leaves the choice of %s to the deployment's staff", async (key, own, another) => {
  const event = await newEvent({ settings: { [key]: own } });
  const aim = (who, value) => outcome(who.patch(event.url, { settings: { [key]: value } }));
  const admin = await theAdmin();
  expect(await aim(event.organizer, another)).toBe("403 forbidden");
  expect(await aim(event.organizer, own)).toBe("200");
  expect(await aim(event.organizer, null)).toBe("200");
  expect(await aim(admin, another)).toBe("200");

  const role = `founder-${own.toLowerCase()}`;
  const grants = [{ action: "events:create", reach: "all" }];
  await ok(admin.post("/api/v1/roles", { name: role, grants }));
  const fields = { slug: role, name: "Other Hacks", settings: { [key]: another } };
  const founder = await person({ role });
  expect(await outcome(founder.post("/api/v1/events", fields))).toBe("403 forbidden");
});
