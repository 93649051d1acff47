import { expect, it } from "vitest";
import { applicant, holderOf, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";

const ROLES = "/api/v1/roles";
const custom = { name: "reviewer", grants: [{ action: "statistics:read", reach: "all" }] };

it("gives way to a custom role of the same name, and otherwise only reviews", async () => {
  const [event, admin] = [await newEvent(), await theAdmin()];
  await applicant(event);
  const may = async (who) => [
    await outcome(who.get(`${event.url}/me/review-progress`)),
    await outcome(who.get(`${event.url}/statistics`)),
  ];
  const listed = async () =>
    (await ok(admin.get(ROLES))).items.filter(({ name }) => name === "reviewer");

  const { id } = await ok(admin.post(ROLES, custom));
  const holder = await person({ role: "reviewer", event });
  expect(await may(holder)).toEqual(["403 forbidden", "200"]);
  expect(await listed()).toMatchObject([{ id }]);
  await ok(admin.patch(`${ROLES}/reviewer`, { description: "Ours" }));
  const giver = await holderOf(event, "roles:grant", "statistics:read");
  const give = () =>
    outcome(
      giver.post(`${event.url}/invitations`, { emails: ["a@example.com"], roles: ["reviewer"] }),
    );
  expect(await give()).toMatch(/^20/);

  const { items } = await ok(admin.get(`${event.url}/role-bindings?role=reviewer`));
  await ok(admin.delete(`${event.url}/role-bindings/${items[0].id}`));
  await ok(admin.delete(`${ROLES}/reviewer`));
  const reviewer = await person({ role: "reviewer", event });
  expect(await listed()).toMatchObject([{ id: null }]);
  expect(await may(reviewer)).toEqual(["200", "403 forbidden"]);
  expect((await ok(reviewer.get(`${event.url}/registrations`))).items).toEqual([]);
  expect(await give()).toBe("403 exceeds_own_rights");
  expect(await outcome(admin.post(ROLES, custom))).toBe("409 role_name_taken");
  expect(await outcome(admin.delete(`${ROLES}/reviewer`))).toMatch(/role_built_in/);
});
