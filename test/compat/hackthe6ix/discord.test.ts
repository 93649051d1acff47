import { expect, it, vi } from "vitest";
import deployed from "../../../src/index.ts";
import { DAY, MINUTE } from "../../../src/platform/time.ts";
import { newDiscordId, useDiscord } from "../../discord/stand-in.ts";
import { advanceClock } from "../../support/clock.ts";
import { ACCEPTED, CONFIRMED, NOBODY, uniqueEmail } from "../../support/fixtures.ts";
import { ORIGIN } from "../../support/http.ts";
import { jobsSettled } from "../../support/jobs.ts";
import { createExecutionContext, env } from "../../support/workerd.ts";
import { at, hacker, ht6Event, message, refusal, statusCode } from "./support.ts";

const GUILD = "900000000000000001";

async function withBot() {
  const event = await ht6Event({ settings: { discordGuildId: GUILD } });
  const made = await message(
    event.admin.post("createAPIToken", { groups: ["organizer"], description: "Bot" }),
  );
  const bot = at(event, made, "x-api-token");
  const next = async () => {
    await jobsSettled();
    return message(bot.get("getNextQueuedDiscordVerification"));
  };
  return { event, bot, next };
}

async function stateFor({ api }) {
  const url = await message(
    api.post("discordOAuthUrl", { redirectUrl: "https://site.test/discord" }),
  );
  return new URL(url).searchParams.get("state");
}

it("verifies by address, queues the roles, retries them, and takes them back", async () => {
  const { event, bot, next } = await withBot();
  const ada = await hacker(event, CONFIRMED);
  const discordID = newDiscordId();
  const extras = { additionalRoles: ["winner"], suffix: "(she)" };
  await message(event.staff.edit("user", { _id: ada.id }, { discord: extras }));
  expect(await next()).toBeNull();

  const verify = () =>
    message(
      bot.post("verifyDiscord", {
        email: ada.email.toUpperCase(),
        discordID,
        discordUsername: "ada_l",
      }),
    );
  const verifyData = {
    firstName: "Ada",
    lastName: "Example",
    email: ada.email,
    suffix: "(she)",
    roles: ["winner", "hacker"],
  };
  expect(await verify()).toEqual(verifyData);
  const entry = await next();
  expect(entry).toMatchObject({
    id: entry._id,
    guildID: GUILD,
    discordID,
    revert: false,
    queuedTime: expect.any(Number),
    verifyData,
  });
  expect(await next()).toBeNull();
  const requeue = (queuedVerificationID) =>
    message(
      bot.post("requeueDiscordVerification", {
        queuedVerificationID,
        earliestRetryAt: String(Date.now() + 30_000),
      }),
    );
  expect([await requeue(entry.id), await requeue(NOBODY), await next()]).toEqual(["", "", null]);
  advanceClock(MINUTE);
  expect((await next()).id).toBe(entry.id);

  expect(await message(bot.get(`getUserByDiscordID?discordID=${discordID}`))).toMatchObject({
    _id: ada.id,
    id: ada.id,
    email: ada.email,
    discord: { discordID, username: "ada_l", ...extras },
  });
  for (const query of [{ filter: { "discord.discordID": discordID } }, { text: "ada_l" }]) {
    expect(await message(event.staff.find("user", query))).toMatchObject([{ _id: ada.id }]);
  }
  expect(await message(bot.post("disassociateDiscord", { userID: ada.id }))).toBe("OK");
  expect(await next()).toMatchObject({
    discordID,
    revert: true,
    verifyData: { roles: expect.arrayContaining(["hacker"]) },
  });
  expect(await verify()).toEqual(verifyData);
});

it("tells the bot 404 for anyone whom it cannot verify, and knows external users", async () => {
  const { event, bot } = await withBot();
  const email = uniqueEmail();
  const _id = await message(
    event.admin.create("externaluser", {
      firstName: "Eve",
      lastName: "Visitor",
      email,
      discord: { additionalRoles: ["sponsor"] },
    }),
  );
  const discordID = newDiscordId();
  expect((await message(bot.post("verifyDiscord", { email, discordID }))).roles).toEqual([
    "sponsor",
    "guest",
  ]);
  expect(await message(bot.get(`getUserByDiscordID?discordID=${discordID}`))).toMatchObject({
    _id,
    firstName: "Eve",
  });
  expect(
    await message(event.staff.find("externaluser", { filter: { "discord.discordID": discordID } })),
  ).toMatchObject([{ _id }]);

  for (const other of [email, event.organizer.email, (await hacker(event, ACCEPTED)).email]) {
    expect(
      await refusal(bot.post("verifyDiscord", { email: other, discordID: newDiscordId() })),
    ).toMatch(/^404/);
  }
  expect(await refusal(bot.get(`getUserByDiscordID?discordID=${newDiscordId()}`))).toMatch(/^404/);
  for (const body of [{ email }, { email, discordID: { $ne: "" } }])
    expect(await statusCode(bot.post("verifyDiscord", body))).toBe(400);
  expect(await statusCode(bot.get(`discordMetadata?userID=${_id}`))).toBe(400);
  expect(await statusCode(bot.post("disassociateDiscord", { userID: NOBODY }))).toBe(404);
});

it("links by OAuth, follows the RSVP, and shows no token", async () => {
  const discord = useDiscord({ bot: false });
  const { event, bot } = await withBot();
  const [ada, bo] = [await hacker(event, ACCEPTED), await hacker(event)];
  const [state, id] = [await stateFor(ada), newDiscordId()];
  const finish = ({ api }, state, path = "associateDiscord") => {
    discord.codes.set("code", id);
    return api.post(path, { state, code: "code" });
  };
  expect(await statusCode(finish(bo, state))).toBe(400);
  expect(await statusCode(at(event, { token: state }).get("profile"))).toBe(401);
  for (const path of ["associateDiscord", "discordOAuthUrl"])
    expect(await message(finish(ada, await stateFor(ada), path))).toBe("OK");
  expect(await statusCode(finish(bo, await stateFor(bo)))).toBe(400);

  const isConfirmed = async () => {
    await jobsSettled();
    return (await message(bot.get(`discordMetadata?userID=${ada.id}`))).metadata.isconfirmedhacker;
  };
  expect(await isConfirmed()).toBe("0");
  await message(ada.api.post("rsvp", { attending: true }));
  expect(await isConfirmed()).toBe("1");
  for (const reply of [
    await bot.get("getRanks"),
    await bot.get(`getUserByDiscordID?discordID=${id}`),
    await event.admin.post("assignApplicationStatus"),
  ]) {
    expect([reply.text.includes(`"${id}"`), /(access|refresh)-\d/.test(reply.text)]).toEqual([
      true,
      false,
    ]);
  }
});

it("renews an expired token once, keeps the new one and logs neither", async () => {
  const discord = useDiscord({ bot: false });
  const { event, bot } = await withBot();
  const ada = await hacker(event, CONFIRMED);
  await discord.link(event, ada);
  const logs = ["log", "info", "warn", "error"].map((level) =>
    vi.spyOn(console, level).mockImplementation(() => {}),
  );
  discord.access.clear();
  advanceClock(8 * DAY);
  const path = `/api/action/discordMetadata?userID=${ada.id}`;
  const request = new Request(`${ORIGIN}/e/${event.slug}${path}`, {
    headers: { "x-access-token": event.organizer.token },
  });
  const talkative = { ...env, LOG_LEVEL: "info" };
  expect((await deployed.fetch(request, talkative, createExecutionContext())).status).toBe(200);
  await message(bot.request("GET", path));
  expect(discord.calls.filter(({ text }) => text.includes("refresh_token="))).toHaveLength(1);
  const logged = JSON.stringify(logs.map(({ mock }) => mock.calls));
  expect(logged).toContain("discordMetadata");
  expect(logged).not.toMatch(/(access|refresh)-\d/);
});
