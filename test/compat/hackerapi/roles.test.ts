import { expect, it } from "vitest";
import { person, theAdmin } from "../../support/fixtures.ts";
import { ok, stranger } from "../../support/http.ts";
import { DENIED, data, faulty, said, site } from "./support.ts";

const get = (uri) => ({ uri, requestType: "GET" });

it("makes a role of routes that holds on every API, and shows it as it was given", async () => {
  const { api, event, hacker } = await site();
  const admin = await theAdmin();
  const [imani, reader] = [await hacker(), await person()];
  const routes = [get("/api/hacker/:all/"), get("/api/account/:SELF"), get("/api/pair/:self/:all")];
  const role = await data(admin.post(`${api}/role`, { name: "my-reader", routes }));
  expect(role).toMatchObject({ name: "my-reader", routes });
  for (const name of ["my-reader", "Staff"]) {
    expect(await said(admin.post(`${api}/role`, { name, routes }))).toBe("422 Role already exists");
  }
  expect(await faulty(admin.post(`${api}/role`, { name: "x1", routes }))).toEqual(["name"]);

  expect(await said(reader.get(`${api}/hacker/${imani.hackerId}`))).toBe(DENIED);
  await ok(admin.post(`${event.url}/role-bindings`, { role: "my-reader", accountId: reader.id }));
  await ok(reader.get(`${api}/hacker/${imani.hackerId}`));
  await ok(reader.get(`${event.url}/registrations/${imani.hackerId}`));
  expect(await said(reader.get(`${api}/account/${imani.id}`))).toBe(DENIED);
  expect(await said(reader.patch(`${api}/hacker/${imani.hackerId}`, {}))).toBe(DENIED);
  const own = `${api}/auth/rolebindings/${reader.id}`;
  expect((await data(reader.get(own))).roles).toContainEqual(role);
  expect(await said(imani.get(own))).toBe(DENIED);

  await ok(
    admin.patch("/api/v1/roles/my-reader", { grants: [{ action: "door:scan", reach: "all" }] }),
  );
  expect((await data(reader.get(own))).roles.at(-1).routes).toMatchObject([
    { uri: "/api/hacker/checkin/:all", requestType: "PATCH" },
  ]);
});

it("grants nothing for a literal id or another method", async () => {
  const { api, hacker } = await site();
  const admin = await theAdmin();
  const { hackerId } = await hacker();
  const routes = [get(`/api/hacker/${hackerId}`), { uri: "/api/hacker/:all", requestType: "PUT" }];
  await ok(admin.post(`${api}/role`, { Name: "idle", routes }));
  const { items } = await ok(admin.get("/api/v1/roles"));
  expect(items.find(({ name }) => name === "idle").grants).toEqual([]);
});

it("lists a single role for each route to staff, ready to bind", async () => {
  const { api, event, hacker, staff } = await site();
  expect((await stranger.get(`${api}/auth/roles`)).status).toBe(401);
  const roles = await data(staff.get(`${api}/auth/roles`));
  const named = Object.fromEntries(roles.map((role) => [role.name, role]));
  for (const name of ["postAccount", "getSelfByIdHacker", "patchAnyByIdSponsor"]) {
    expect(named[name].routes).toMatchObject([{ _id: named[name].id }]);
  }
  expect(named.Volunteer.routes).toEqual(named.patchAnyCheckInByIdHacker.routes);
  expect(named.SponsorT5.routes).toContainEqual(named.getSearch.routes[0]);

  const [imani, decider] = [await hacker(), await hacker()];
  const role = "patchAnyStatusByIdHacker";
  await ok(staff.post(`${event.url}/role-bindings`, { role, accountId: decider.id }));
  await ok(decider.patch(`${api}/hacker/status/${imani.hackerId}`, { status: "Checked-in" }));
});
