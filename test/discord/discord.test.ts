import { describe, expect, it } from "vitest";
import { DAY, MINUTE } from "../../src/platform/time.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { ACCEPTED, applicant, CONFIRMED, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { newDiscordId, useDiscord } from "./stand-in.ts";

const FINISH = "/api/v1/discord/callback";
const discordRoles = [
  { role: "hacker", id: "11" },
  { role: "volunteer", id: "12" },
  { role: "organizer", id: "13" },
];
const server = () => newEvent({ settings: { discordGuildId: "1", discordRoles } });
const memberUrl = (event, who) => `${event.url}/discord/members/${who.id}`;
const verify = (event, email, discordId = newDiscordId()) =>
  event.organizer.post(`${event.url}/discord/verifications`, { email, discordId });

async function settled(pending) {
  const body = await ok(pending);
  await jobsSettled();
  return body;
}

describe("with a bot token", () => {
  it("follows the RSVP, role bindings and unlinking, and stores no token in clear", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const ada = await applicant(event, ACCEPTED);
    const id = await discord.link(event, ada);
    expect(discord.flags.map(({ key }) => key)).toContain("isconfirmedhacker");
    expect([discord.rolesOf(id), discord.metadata.get(id).isconfirmedhacker]).toEqual([[], "0"]);
    const stored = await env.DB.prepare("select * from discord_links, jobs").all();
    expect(JSON.stringify(stored.results)).not.toMatch(/access-\d|refresh-\d/);

    await settled(ada.post(`${event.url}/me/rsvp`, { attending: true }));
    expect([discord.rolesOf(id), discord.metadata.get(id).isconfirmedhacker]).toEqual([
      ["11"],
      "1",
    ]);
    const bindings = `${event.url}/role-bindings`;
    const bound = await settled(
      event.organizer.post(bindings, { email: ada.email, role: "organizer" }),
    );
    expect(discord.rolesOf(id)).toEqual(["11", "13"]);
    const read = await ok(event.organizer.get(`${memberUrl(event, ada)}/metadata`));
    expect(read.metadata.isorganizer).toBe("1");
    await settled(event.organizer.delete(`${bindings}/${bound.id}`));
    expect(discord.rolesOf(id)).toEqual(["11"]);

    await settled(ada.delete(`${event.url}/me/discord`));
    expect(discord.rolesOf(id)).toEqual([]);
    expect(Object.values(discord.metadata.get(id))).toEqual(["0", "0", "0"]);
    expect((await ok(ada.get(`${event.url}/me/discord`))).link).toBeNull();
  });

  it("shows nothing of a decision that is not released", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const ada = await applicant(event);
    await discord.link(event, ada);
    const seen = async () => [discord.calls.length, await ok(ada.get(`${event.url}/me/discord`))];
    const before = await seen();
    const url = `${event.url}/registrations/${ada.registrationId}/decision`;
    await settled(event.organizer.put(url, { decision: "accepted" }));
    expect(await seen()).toEqual(before);
  });

  it("takes roles back on a ban and on erasure", async () => {
    const [discord, event, admin] = [useDiscord(), await server(), await theAdmin()];
    const ada = await applicant(event, CONFIRMED);
    const id = await discord.link(event, ada);
    expect((await ok(ada.get("/api/v1/me/data"))).discord).toMatchObject([{ discordId: id }]);
    await settled(admin.post(`/api/v1/accounts/${ada.id}/ban`));
    expect(discord.rolesOf(id)).toEqual([]);
    await settled(admin.post(`/api/v1/accounts/${ada.id}/restore`));
    expect(discord.rolesOf(id)).toEqual(["11"]);
    await settled(admin.post(`/api/v1/accounts/${ada.id}/erase`, { confirmEmail: ada.email }));
    expect(discord.rolesOf(id)).toEqual([]);
    const left = env.DB.prepare("select id from discord_links where discord_id = ?").bind(id);
    expect(await left.first()).toBeNull();
  });

  it("sits out a 429, waits for someone to join, and reports a missing permission", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const [ada, bob, cy] = await Promise.all([1, 2, 3].map(() => applicant(event, CONFIRMED)));
    discord.failWith.push(() => Response.json({ retry_after: 0.05 }, { status: 429 }));
    expect(discord.rolesOf(await discord.link(event, ada))).toEqual(["11"]);

    discord.absent.add("5");
    await discord.link(event, bob, "5");
    discord.absent.clear();
    expect(discord.rolesOf("5")).toEqual([]);
    advanceClock(MINUTE);
    await jobsSettled();
    expect(discord.rolesOf("5")).toEqual(["11"]);

    const refusal = { message: "Missing Permissions", code: 50013 };
    discord.failWith.push(() => Response.json(refusal, { status: 403 }));
    const id = await discord.link(event, cy);
    const { link } = await ok(event.organizer.get(memberUrl(event, cy)));
    expect(link.syncError).toContain("Missing Permissions");
    await settled(event.organizer.post(`${event.url}/discord/sync`));
    expect(discord.rolesOf(id)).toEqual(["11"]);
  });

  it("makes no call that Discord's headers say it would refuse", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const [ada, bob] = await Promise.all([1, 2].map(() => applicant(event, CONFIRMED)));
    const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset-after": "30.5" };
    discord.failWith.push(() => new Response(null, { status: 204, headers }));
    await discord.link(event, ada);
    const id = await discord.link(event, bob);
    expect(discord.calls.filter(({ path }) => path.includes("/roles/"))).toHaveLength(1);
    advanceClock(MINUTE);
    await jobsSettled();
    expect(discord.rolesOf(id)).toEqual(["11"]);
    await env.DB.exec("delete from job_pauses");
  });

  it("renews a token, and goes on with roles once access has been taken away", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const ada = await applicant(event, CONFIRMED);
    const id = await discord.link(event, ada);
    const read = () => outcome(event.organizer.get(`${memberUrl(event, ada)}/metadata`));
    for (const _ of [1, 2]) {
      discord.access.clear();
      advanceClock(8 * DAY);
      expect(await read()).toBe("200");
    }
    discord.access.clear();
    expect(await read()).toBe("409 discord_not_authorized");
    const settings = { discordRoles: [{ role: "hacker", id: "21" }] };
    await settled(event.organizer.patch(event.url, { settings }));
    expect(discord.rolesOf(id)).toEqual(["21"]);
  });
});

describe("linking", () => {
  it("takes the browser back to where it began, linked or with the reason why not", async () => {
    const [discord, event, ada] = [useDiscord(), await server(), await person()];
    const { url } = await ok(ada.post(`${event.url}/me/discord/flows`, { redirectTo: "/done" }));
    const { state, redirect_uri: callback } = Object.fromEntries(new URL(url).searchParams);
    discord.codes.set("agreed", "5");
    const landing = async (who, answer) => {
      const { headers } = await who.get(`${callback}?${new URLSearchParams({ state, ...answer })}`);
      const { pathname, search } = new URL(headers.get("location"), callback);
      return pathname + search;
    };
    expect(await landing(await person(), { code: "agreed" })).toBe("/?error=invalid_state");
    expect(await landing(ada, { error: "access_denied" })).toBe("/done?error=provider_refused");
    expect(await landing(ada, { code: "agreed" })).toBe("/done");
    expect(await ok(ada.get(`${event.url}/me/discord`))).toMatchObject({
      link: { discordId: "5" },
      linkable: true,
    });
  });

  it("refuses another's state, a used code, a taken account and a page off the list", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const [ada, bob] = [await person(), await person()];
    const answer = await discord.consent(event, ada, "6");
    expect(await outcome(bob.post(FINISH, answer))).toBe("400 invalid_state");
    await ok(ada.post(FINISH, answer));
    expect(await outcome(ada.post(FINISH, answer))).toBe("401 provider_refused");
    const tryLink = async (who, id) =>
      outcome(who.post(FINISH, await discord.consent(event, who, id)));
    expect(await tryLink(bob, "6")).toBe("409 discord_account_taken");
    expect(await tryLink(ada, "7")).toBe("409 discord_already_linked");
    const offList = ada.post(`${event.url}/me/discord/flows`, {
      callbackUrl: "https://other.test/",
    });
    expect(await outcome(offList)).toBe("400 invalid_input");
  });

  it("verifies an address in mixed case, and keeps extras over a relink", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const ada = await applicant(event, CONFIRMED);
    const extras = { extraRoles: ["volunteer"], suffix: "(they)" };
    await ok(event.organizer.patch(memberUrl(event, ada), extras));
    const expected = { ...extras, firstName: "Ada", roles: ["volunteer", "hacker"] };
    expect(await settled(verify(event, ` ${ada.email.toUpperCase()}`, "8"))).toMatchObject(
      expected,
    );
    expect(await outcome(verify(event, ada.email, "9"))).toBe("409 discord_already_linked");
    await ok(event.organizer.delete(`${memberUrl(event, ada)}/link`));
    await settled(verify(event, ada.email, "9"));
    expect([discord.rolesOf("8"), discord.rolesOf("9")]).toEqual([[], ["11", "12"]]);
    expect(await ok(event.organizer.get(`${event.url}/discord/users/9`))).toMatchObject(expected);
    const { items } = await ok(event.organizer.get(`${event.url}/discord/members`));
    expect(items.map(({ link }) => link.discordId)).toEqual(["9"]);
  });

  it("gives no staff role for a typed address, and lets the owner take the link over", async () => {
    const [discord, event] = [useDiscord(), await server()];
    const undecided = await applicant(event, { decision: "accepted" });
    for (const email of [event.organizer.email, undecided.email, "nobody@example.com"]) {
      expect(await outcome(verify(event, email))).toBe("404 discord_not_verifiable");
    }
    const ada = await applicant(event, CONFIRMED);
    await ok(verify(event, ada.email, "10"));
    const binding = { email: ada.email, role: "organizer" };
    await settled(event.organizer.post(`${event.url}/role-bindings`, binding));
    expect(discord.rolesOf("10")).toEqual(["11"]);
    const own = await discord.link(event, ada);
    expect([discord.rolesOf("10"), discord.rolesOf(own)]).toEqual([[], ["11", "13"]]);
  });
});

describe("with an outside bot", () => {
  async function queued() {
    useDiscord({ bot: false });
    const event = await server();
    const ada = await applicant(event, CONFIRMED);
    await settled(verify(event, ada.email));
    const act = (path, body) => event.organizer.post(`${event.url}/discord/entries/${path}`, body);
    return { event, ada, act, claim: async (body) => (await ok(act("claim", body))).entry };
  }

  it("gives an entry to one claimant, and again if it is never acknowledged", async () => {
    const { act, claim } = await queued();
    const claimed = (await Promise.all([1, 2, 3, 4].map(() => claim()))).filter(Boolean);
    expect(claimed).toMatchObject([{ guildId: "1", revert: false, roles: ["hacker"] }]);
    advanceClock(2 * MINUTE);
    expect((await claim()).id).toBe(claimed[0].id);
    expect(await tally([act(`${claimed[0].id}/acknowledge`)])).toEqual({ 204: 1 });
    advanceClock(2 * MINUTE);
    const empty = await act("claim");
    expect(empty.body.entry).toBeNull();
    expect(empty.usage).toMatchObject({ trips: 2, written: 0 });
    expect(empty.usage.read).toBeLessThan(20);
  });

  it("requeues for later, but not over a newer entry", async () => {
    const { event, ada, act, claim } = await queued();
    const { id } = await claim({ acknowledge: true });
    await ok(act(`${id}/requeue`, { dueAt: fromNow(MINUTE) }));
    expect(await claim()).toBeNull();
    advanceClock(2 * MINUTE);
    expect(await claim({ acknowledge: true })).toMatchObject({ id, member: { email: ada.email } });
    await settled(ada.delete(`${event.url}/me/discord`));
    expect(await outcome(act(`${id}/requeue`))).toBe("404 discord_entry_not_found");
    expect(await claim()).toMatchObject({ revert: true, roles: ["hacker"], member: null });
    expect(await claim()).toBeNull();
  });
});
