import { describe, expect, it } from "vitest";
import {
  AUTH,
  askToMove,
  holding,
  mailed,
  PASSWORD,
  standing,
  unproven,
} from "../accounts/helpers.ts";
import { applicant, newEvent, person, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { bindingOf, grantsTo, rolesOf, roleThatMay, someoneWhoMay } from "./helpers.ts";

describe("custom roles", () => {
  it("are listed, and a change holds from the next request", async () => {
    const admin = await theAdmin();
    const role = await roleThatMay("audit:read");
    const { items } = await ok(admin.get("/api/v1/roles"));
    expect(items.map(({ name }) => name)).toEqual(expect.arrayContaining(["admin", role]));
    const holder = await person({ role });
    expect(await outcome(holder.get("/api/v1/audit-trail"))).toBe("200");
    const ownOnly = [{ action: "audit:read", reach: "self" }];
    await ok(admin.patch(`/api/v1/roles/${role}`, { grants: ownOnly }));
    expect(await outcome(holder.get("/api/v1/audit-trail"))).toBe("403 forbidden");
  });

  it("take no name that is in use, and leave built-in roles be", async () => {
    const admin = await theAdmin();
    for (const name of [await roleThatMay(), "Admin"]) {
      const again = admin.post("/api/v1/roles", { name, grants: [] });
      expect(await outcome(again)).toBe("409 role_name_taken");
    }
    expect(await outcome(admin.patch("/api/v1/roles/judge", {}))).toBe("409 role_built_in");
    expect(await outcome(admin.patch("/api/v1/roles/nothing", {}))).toBe("404 role_not_found");
  });

  it("can be deleted once no person and no token holds them", async () => {
    const admin = await theAdmin();
    const role = await roleThatMay("audit:read");
    const remove = () => outcome(admin.delete(`/api/v1/roles/${role}`));
    const holder = await person({ role });
    expect(await remove()).toBe("409 role_in_use");
    await ok(admin.delete(await bindingOf(holder)));
    const token = await ok(admin.post("/api/v1/api-tokens", { name: "Bot", roles: [role] }));
    expect(await remove()).toBe("409 role_in_use");
    await ok(admin.delete(`/api/v1/api-tokens/${token.id}`));
    expect([await remove(), await remove()]).toEqual(["204", "404 role_not_found"]);
  });

  it("never get a right that their author lacks", async () => {
    const own = await roleThatMay("roles:define", "audit:read");
    const author = await person({ role: own });
    const stronger = await roleThatMay("accounts:manage");
    const tooMuch = { grants: grantsTo("roles:define", "accounts:manage") };
    const widened = { grants: grantsTo("registrations:read") };
    for (const attempt of [
      author.post("/api/v1/roles", { name: "more", ...tooMuch }),
      author.post("/api/v1/roles", { name: "wider", ...widened }),
      author.patch(`/api/v1/roles/${own}`, tooMuch),
      author.patch(`/api/v1/roles/${stronger}`, { grants: [] }),
      author.delete(`/api/v1/roles/${stronger}`),
    ]) {
      expect(await outcome(attempt)).toBe("403 exceeds_own_rights");
    }
    await ok(author.post("/api/v1/roles", { name: "less", grants: grantsTo("audit:read") }));
  });
});

describe("bindings", () => {
  it("hold at their event alone, from the next request until they are removed", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const helper = await applicant(event);
    const wanted = { email: helper.email.toUpperCase(), role: "organizer" };
    const reply = await event.organizer.post(`${event.url}/role-bindings`, wanted);
    expect(reply.body).toMatchObject({ accountId: helper.id, eventId: event.id, active: true });
    expect(reply.usage.trips).toBeLessThanOrEqual(4);
    const again = await ok(event.organizer.post(`${event.url}/role-bindings`, wanted));
    expect(again.id).toBe(reply.body.id);

    const me = await ok(helper.get("/api/v1/me"));
    const [manages] = grantsTo("events:manage");
    expect(me.grants).not.toContainEqual(manages);
    expect(me.eventGrants).toEqual([
      { eventId: event.id, grants: expect.arrayContaining([manages]) },
    ]);
    expect(await outcome(helper.get(`${other.url}/role-bindings`))).toBe("403 forbidden");
    const { items } = await ok(helper.get(`${event.url}/role-bindings`));
    expect(items.map(({ accountId }) => accountId)).toEqual([event.organizer.id, helper.id]);

    const fromOutside = other.organizer.delete(await bindingOf(helper, other.url));
    expect(await outcome(fromOutside)).toBe("404 role_binding_not_found");
    await ok(event.organizer.delete(await bindingOf(helper, event.url)));
    expect(await outcome(helper.get(`${event.url}/role-bindings`))).toBe("403 forbidden");
  });

  it("give nothing that the giver lacks, and reach no outsider", async () => {
    const event = await newEvent();
    const { organizer, url } = event;
    const bind = (role, { id } = organizer) =>
      organizer.post(`${url}/role-bindings`, { accountId: id, role });
    expect(await outcome(bind("admin"))).toBe("403 exceeds_own_rights");
    expect(await outcome(bind(await roleThatMay("tokens:manage")))).toBe("403 exceeds_own_rights");
    expect((await bind("nothing")).body.errors).toMatchObject([{ field: "role" }]);
    expect(await outcome(bind("judge", await person()))).toBe("404 account_not_found");
    expect(await rolesOf(organizer)).toEqual(["organizer"]);
  });

  it("are not taken from someone who holds more, who is not banned or restored either", async () => {
    const event = await newEvent();
    const boss = await person({ role: "admin", event });
    const removal = event.organizer.delete(await bindingOf(boss, event.url));
    expect(await outcome(removal)).toBe("403 outranked");

    const moderator = await someoneWhoMay("accounts:manage");
    const act = ({ id }, verb) => outcome(moderator.post(`/api/v1/accounts/${id}/${verb}`));
    expect(await act(boss, "ban")).toBe("403 outranked");
    expect(await act(await someoneWhoMay("audit:read"), "ban")).toBe("403 outranked");
    expect(await act(await person({ role: "admin", bannedAt: 1 }), "restore")).toBe(
      "403 outranked",
    );
    expect(await act(await person(), "ban")).toBe("200");
  });
});

describe("a role for an unproven address", () => {
  async function bound(account) {
    const wanted = { accountId: account.id, role: "organizer" };
    const binding = await ok((await theAdmin()).post("/api/v1/role-bindings", wanted));
    expect(binding.active).toBe(false);
    expect(await rolesOf(account)).toEqual([]);
    return account;
  }

  it("starts when the account's owner uses the link that they are mailed, once", async () => {
    const owner = await bound(await bound(await unproven()));
    expect(await mailTo(owner.email)).toHaveLength(1);
    const token = await linkTokenFor(owner.email, "verify-email");
    await ok(owner.post(`${AUTH}/verify-email`, { token }));
    expect(await rolesOf(owner)).toEqual(["organizer"]);
  });

  it("goes to whoever proves the address, not to a squatter", async () => {
    const squatter = await bound(await unproven());
    const token = await mailed("reset-password", squatter.email);
    const tokens = await ok(stranger.post(`${AUTH}/reset-password`, { token, password: PASSWORD }));
    expect(await rolesOf(holding(tokens))).toEqual(["organizer"]);
    expect(await standing(squatter)).toBe("401 token_revoked");
  });

  it("cannot be carried off to another address", async () => {
    const squatter = await bound(await unproven());
    const token = await askToMove(squatter, uniqueEmail());
    await ok(squatter.post(`${AUTH}/change-email/confirm`, { token }));
    expect(await rolesOf(squatter)).toEqual([]);
  });
});

it("shows an event's staff the roles, whose actions are all in the public list", async () => {
  const event = await newEvent();
  const { items: roles } = await ok(event.organizer.get(`${event.url}/roles`));
  const { items: actions } = await ok(stranger.get("/api/v1/actions"));
  const { grants } = roles.find(({ name }) => name === "admin");
  expect(new Set(grants.map(({ action }) => action))).toEqual(
    new Set(actions.map(({ action }) => action)),
  );
});
