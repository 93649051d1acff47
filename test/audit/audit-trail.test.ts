import { expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { someoneWhoMay } from "../access/helpers.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { applicant, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { client, ok } from "../support/http.ts";

const actionsIn = async (pending) => (await ok(pending)).items.map(({ action }) => action);

it("shows an event's own staff actions, newest first, by page and by filter", async () => {
  const [admin, event] = [await theAdmin(), await newEvent()];
  const { organizer, url } = event;
  await newEvent();
  advanceClock(HOUR);
  const made = await ok(admin.post(`${url}/api-tokens`, { name: "Bot", roles: ["organizer"] }));
  await ok(client(made.token).patch(url, { name: "Renamed" }));
  await ok(organizer.post(`${url}/role-bindings`, { accountId: organizer.id, role: "judge" }));
  await organizer.post(`${url}/role-bindings`, { accountId: organizer.id, role: "admin" });

  const page = await ok(organizer.get(`${url}/audit-trail?limit=2`));
  expect(page.items).toMatchObject([
    { action: "role.granted", actorEmail: organizer.email, details: { role: "judge" } },
    { action: "event.updated", actorId: admin.id, tokenId: made.id },
  ]);
  const where = (query) => actionsIn(organizer.get(`${url}/audit-trail?${query}`));
  expect(await where(`cursor=${page.nextCursor}`)).toEqual(["api-token.created", "event.created"]);
  expect(await where("action=event")).toEqual(["event.updated", "event.created"]);
  expect(await where(`actorId=${organizer.id}`)).toEqual(["role.granted"]);
  expect(await where(`until=${fromNow(-HOUR / 2)}`)).toEqual(["event.created"]);
  expect(await where(`since=${fromNow(-HOUR / 2)}&action=event.created`)).toEqual([]);
});

it("shows acts on whole accounts in the deployment's trail", async () => {
  const [admin, { id }] = [await theAdmin(), await person()];
  await ok(admin.post(`/api/v1/accounts/${id}/ban`));
  await ok(admin.post(`/api/v1/accounts/${id}/restore`));
  const trail = admin.get(`/api/v1/audit-trail?target=${id}`);
  expect(await actionsIn(trail)).toEqual(["account.restored", "account.banned"]);
});

it("keeps decisions from a reader who may not see them", async () => {
  const event = await newEvent();
  const { registrationId } = await applicant(event);
  const admission = `${event.url}/registrations/${registrationId}/admission`;
  await ok(event.organizer.patch(admission, { decision: "rejected" }));
  const seenBy = (reader) => actionsIn(reader.get(`${event.url}/audit-trail`));
  expect(await seenBy(event.organizer)).toEqual(["admission.updated", "event.created"]);
  expect(await seenBy(await someoneWhoMay("audit:read"))).toEqual(["event.created"]);
});
