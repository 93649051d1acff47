import { expect, it } from "vitest";
import { SPELT_ROUTES } from "../../../src/presets/hackerapi/routes.ts";
import { newEvent, person, theAdmin } from "../../support/fixtures.ts";
import { ok, stranger } from "../../support/http.ts";
import { APPLICATION, DENIED, data, faulty, said, site } from "./support.ts";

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

it("stores the single roles when the preset is added to an event later", async () => {
  const admin = await theAdmin();
  await site();
  await ok(admin.delete("/api/v1/roles/postRole"));
  await ok(admin.post(`${(await newEvent()).url}/presets`, { name: "hackerapi" }));
  const { items } = await ok(admin.get("/api/v1/roles"));
  expect(items.map(({ name }) => name)).toContain("postRole");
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

it("reads a chain of placeholders as its narrowest", async () => {
  const { api, event, hacker } = await site();
  const admin = await theAdmin();
  const { hackerId } = await hacker();
  for (const [name, chain, reach, status] of [
    ["all-all", ":all/:all", "all", 200],
    ["self-all", ":self/:all", "self", 403],
    ["all-self", ":all/:SELF/", "self", 403],
  ]) {
    await ok(admin.post(`${api}/role`, { name, routes: [get(`/api/hacker/${chain}`)] }));
    const { items } = await ok(admin.get("/api/v1/roles"));
    expect(items.find((role) => role.name === name).grants).toEqual([
      { action: "registrations:read", reach },
    ]);
    const reader = await person({ role: name, event });
    expect((await reader.get(`${api}/hacker/${hackerId}`)).status).toBe(status);
  }
});

it("binds every single role, and shows it among the bindings", async () => {
  const { api, event, hacker } = await site();
  const [admin, who] = [await theAdmin(), await hacker()];
  const listed = await data(admin.get(`${api}/auth/roles`));
  const singles = SPELT_ROUTES.map(({ id }) => listed.find((role) => role.id === id));
  for (const { name: role } of singles) {
    await ok(admin.post(`${event.url}/role-bindings`, { role, accountId: who.id }));
  }
  const { roles } = await data(who.get(`${api}/auth/rolebindings/${who.id}`));
  expect(roles).toEqual(expect.arrayContaining(singles));
});

it("opens each route to whoever holds only its single role", async () => {
  const { api, event, hacker } = await site();
  const { id, hackerId, email } = await hacker();
  const application = APPLICATION;
  for (const [role, method, path, body] of [
    ["getRolesAuth", "get", "auth/roles"],
    ["getAnyRoleBindingsAuth", "get", `auth/rolebindings/${id}`],
    ["getAnyByIdAccount", "get", `account/${id}`],
    ["patchAnyByIdAccount", "patch", `account/${id}`, { age: 22 }],
    ["inviteAccount", "post", "account/invite", { email, accountType: "Hacker" }],
    ["getAnyByIdHacker", "get", `hacker/${hackerId}`],
    ["getAnyByEmailHacker", "get", `hacker/email/${email}`],
    ["getSearch", "get", "search/hacker?q=[]"],
    ["patchAnyByIdHacker", "patch", `hacker/${hackerId}`, { application }],
    ["patchAnyStatusByIdHacker", "patch", `hacker/status/${hackerId}`, { status: "Accepted" }],
    [
      "patchAnyConfirmationByIdHacker",
      "patch",
      `hacker/confirmation/${hackerId}`,
      { confirm: true },
    ],
    ["patchAnyCheckInByIdHacker", "patch", `hacker/checkin/${hackerId}`],
  ]) {
    // Another's account is changed only under a role that holds for the whole deployment.
    const holder = await person({
      role,
      event: role === "patchAnyByIdAccount" ? undefined : event,
    });
    expect([role, (await holder[method](`${api}/${path}`, body)).status]).toEqual([role, 200]);
  }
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
