import { Hono } from "hono";
import { expect, it } from "vitest";
import { MINUTE } from "../../../src/platform/time.ts";
import { advanceClock } from "../../support/clock.ts";
import { ACCEPTED, CONFIRMED, uniqueEmail } from "../../support/fixtures.ts";
import { jobsSettled } from "../../support/jobs.ts";
import { useSettings } from "../../support/settings.ts";
import { standIn } from "../../support/stand-ins.ts";
import { at, hacker, ht6Event, message, NOBODY, refusal, statusCode } from "./support.ts";

const GUILD = "900000000000000001";
let serial = 100;
const newDiscordId = () => `100000000000000${++serial}`;

/** The code that it takes is the Discord user's id. */
function discord() {
  const app = new Hono().basePath("/api/v10");
  let connection = {};
  app.post("/oauth2/token", async (c) => {
    const { code } = await c.req.parseBody();
    return c.json({
      access_token: `secret-${code}`,
      refresh_token: "secret-refresh",
      expires_in: 604800,
      token_type: "Bearer",
    });
  });
  app.get("/users/@me", (c) =>
    c.json({ id: c.req.header("authorization").split("-")[1], username: "nova" }),
  );
  app.get("/users/@me/applications/:id/role-connection", (c) => c.json(connection));
  app.put("/users/@me/applications/:id/role-connection", async (c) => {
    connection = await c.req.json();
    return c.json(connection);
  });
  standIn("discord.com", app);
  useSettings({ DISCORD_CLIENT_ID: "1", DISCORD_CLIENT_SECRET: "made-up" });
}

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
    email: ada.email,
    discord: { discordID, username: "ada_l", ...extras },
  });
  for (const query of [{ filter: { "discord.discordID": discordID } }, { text: "ada_l" }]) {
    expect(await message(event.staff.find("user", query))).toMatchObject([{ _id: ada.id }]);
  }
  expect(await message(bot.post("disassociateDiscord", { userID: ada.id }))).toBe(
    "Disassociated user from the linked Discord account.",
  );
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
  discord();
  const { event, bot } = await withBot();
  const [ada, bo] = [await hacker(event, ACCEPTED), await hacker(event)];
  const [state, code] = [await stateFor(ada), newDiscordId()];
  expect(await statusCode(bo.api.post("associateDiscord", { state, code }))).toBe(400);
  expect(await statusCode(at(event, { token: state }).get("profile"))).toBe(401);
  for (const path of ["associateDiscord", "discordOAuthUrl"])
    expect(await message(ada.api.post(path, { state, code }))).toBe("OK");
  expect(
    await statusCode(bo.api.post("associateDiscord", { state: await stateFor(bo), code })),
  ).toBe(400);

  const isConfirmed = async () => {
    await jobsSettled();
    return (await message(bot.get(`discordMetadata?userID=${ada.id}`))).metadata.isconfirmedhacker;
  };
  expect(await isConfirmed()).toBe("0");
  await message(ada.api.post("rsvp", { attending: true }));
  expect(await isConfirmed()).toBe("1");
  for (const reply of [
    await bot.get("getRanks"),
    await bot.get(`getUserByDiscordID?discordID=${code}`),
  ]) {
    expect([reply.text.includes(code), reply.text.includes("secret-")]).toEqual([true, false]);
  }
});
