import { describe, expect, it } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import {
  holding,
  logIn,
  member,
  PASSWORD,
  signUp,
  standing,
  unproven,
} from "../accounts/helpers.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent, person, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { bindingOf, grantsTo, rolesOf, roleThatMay } from "./helpers.ts";

const accept = (who, token, password) =>
  who.post("/api/v1/invitations/accept", { token, password });

async function invited(email, roles = ["volunteer"]) {
  const event = await newEvent();
  const wanted = { emails: [email], roles };
  const { items } = await ok(event.organizer.post(`${event.url}/invitations`, wanted));
  return { event, id: items[0].id, token: await linkTokenFor(email.toLowerCase(), "invitation") };
}

describe("an invitation", () => {
  it("matches an address typed in mixed case, and no other address", async () => {
    const invitee = await person({ email: "mixed.case@example.com" });
    const { event, token } = await invited("Mixed.Case@Example.COM", ["volunteer", "judge"]);
    expect((await mailTo(invitee.email))[0].text).toContain("Test Hacks as volunteer and judge");
    expect(await outcome(accept(await person(), token))).toBe("403 invitation_for_another");
    const reply = await accept(invitee, token);
    expect(reply.body).toMatchObject({ event: { id: event.id }, tokens: null });
    expect(reply.usage.trips).toBeLessThanOrEqual(4);
    const { roles } = await ok(invitee.get("/api/v1/me"));
    expect(roles).toContainEqual({ role: "judge", eventId: event.id });
    expect(roles).toContainEqual({ role: "volunteer", eventId: event.id });
  });

  it("makes an account for someone who chooses a password", async () => {
    const email = uniqueEmail();
    const { event, token } = await invited(email);
    const preview = await stranger.post("/api/v1/invitations/preview", { token });
    expect(preview.body).toMatchObject({ email, event: { slug: event.slug }, needsPassword: true });
    expect(preview.usage.written).toBe(0);
    expect((await accept(stranger, token)).body.errors).toMatchObject([{ field: "password" }]);
    const { tokens } = await ok(accept(stranger, token, PASSWORD));
    expect(await rolesOf(holding(tokens))).toEqual(["volunteer"]);
    expect(await outcome(logIn(email))).toBe("200");
  });

  it("can be used at sign-up, with its own address only", async () => {
    const email = uniqueEmail();
    const { token: invitation } = await invited(email);
    expect(await outcome(signUp({ invitation }))).toBe("403 invitation_for_another");
    const tokens = await ok(signUp({ email: email.toUpperCase(), invitation }));
    expect(await rolesOf(holding(tokens))).toEqual(["volunteer"]);
    expect(await mailTo(email)).toHaveLength(1);
    expect(await outcome(accept(stranger, invitation))).toBe("400 invalid_link");
  });

  it("shuts out a squatter on the invited address", async () => {
    const squatter = await unproven();
    const { token } = await invited(squatter.email);
    await ok(accept(stranger, token, "the real owner's"));
    expect(await standing(squatter)).toBe("401 token_revoked");
    expect(await outcome(logIn(squatter.email))).toBe("401 invalid_credentials");
  });

  it("opens no account that has an owner, and works once", async () => {
    const owner = await member();
    const { token } = await invited(owner.email);
    expect(await outcome(accept(stranger, token, "another password"))).toBe("400 invalid_input");
    const replies = [1, 2, 3].map(() => accept(stranger, token));
    expect(await tally(replies)).toEqual({ 200: 1, "400 invalid_link": 2 });
    expect((await Promise.all(replies)).filter(({ body }) => body.tokens)).toEqual([]);
    expect(await rolesOf(owner)).toEqual(["volunteer"]);
  });

  it("is listed until it is revoked or a week old", async () => {
    const invitee = await person();
    const { event, id, token } = await invited(invitee.email);
    const other = await invited(invitee.email);
    const listed = async ({ organizer, url }) =>
      (await ok(organizer.get(`${url}/invitations`))).items;
    const revoke = ({ organizer, url }) => outcome(organizer.delete(`${url}/invitations/${id}`));
    expect(await listed(event)).toMatchObject([{ id, inviterId: event.organizer.id }]);
    expect(await revoke(other.event)).toBe("404 invitation_not_found");
    expect(await revoke(event)).toBe("204");
    expect(await outcome(accept(invitee, token))).toBe("400 invalid_link");
    advanceClock(8 * DAY);
    expect(await listed(other.event)).toEqual([]);
    expect(await outcome(accept(invitee, other.token))).toBe("400 invalid_link");
  });

  it("to a stronger role can be neither sent nor revoked", async () => {
    const { organizer, url } = await newEvent();
    const wanted = { emails: [uniqueEmail()], roles: ["judge", "admin"] };
    const sent = organizer.post(`${url}/invitations`, wanted);
    expect(await outcome(sent)).toBe("403 exceeds_own_rights");
    expect(await mailTo(wanted.emails[0])).toEqual([]);
    const { items } = await ok((await theAdmin()).post(`${url}/invitations`, wanted));
    const revoked = organizer.delete(`${url}/invitations/${items[0].id}`);
    expect(await outcome(revoked)).toBe("403 exceeds_own_rights");
  });

  const lapses = {
    "its inviter loses their role": async (admin, { organizer }) =>
      admin.delete(await bindingOf(organizer)),
    "its inviter is banned": (admin, { organizer }) =>
      admin.post(`/api/v1/accounts/${organizer.id}/ban`),
    "its role outgrows the inviter": (admin, _, role) =>
      admin.patch(`/api/v1/roles/${role}`, { grants: grantsTo("tokens:manage") }),
    "its role is deleted": (admin, _, role) => admin.delete(`/api/v1/roles/${role}`),
  };

  it.each(Object.keys(lapses))("gives nothing once %s", async (lapse) => {
    const [invitee, role] = [await person(), await roleThatMay("audit:read")];
    const { event, token } = await invited(invitee.email, [role]);
    await ok(lapses[lapse](await theAdmin(), event, role));
    expect(await outcome(accept(invitee, token))).toBe("403 inviter_lacks_right");
    expect(await rolesOf(invitee)).toEqual([]);
  });
});

it("invites a hundred people in one write", async () => {
  const { organizer, url } = await newEvent();
  const emails = Array.from({ length: 100 }, () => uniqueEmail());
  const { body, usage } = await organizer.post(`${url}/invitations`, { emails, roles: ["mentor"] });
  expect([body.items.length, usage.trips]).toEqual([100, 2]);
});

it("revokes an invitation to the deployment, whose link then gives no role", async () => {
  const [admin, invitee] = [await theAdmin(), await person()];
  const wanted = { emails: [invitee.email], roles: ["judge"] };
  const { items } = await ok(admin.post("/api/v1/invitations", wanted));
  const token = await linkTokenFor(invitee.email, "invitation");
  await ok(admin.delete(`/api/v1/invitations/${items[0].id}`));
  expect(await outcome(accept(invitee, token))).toBe("400 invalid_link");
});
