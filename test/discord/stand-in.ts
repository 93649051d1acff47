import { Hono } from "hono";
import { ok } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { useSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";

const CALLBACK = "https://site.test/discord";
const BOT = "the-bot-token";

let serial = 1000;
export const newDiscordId = () => String(++serial);

/** Discord's API. Set `failWith` to have it answer the next calls with those responses. */
export function useDiscord({ bot = true } = {}) {
  useSettings({
    DISCORD_CLIENT_ID: "77",
    DISCORD_CLIENT_SECRET: "the-client-secret",
    DISCORD_BOT_TOKEN: bot ? BOT : undefined,
  });
  const [codes, access, refresh] = [new Map(), new Map(), new Map()];
  const held = new Map();
  const discord = {
    codes,
    access,
    metadata: new Map(),
    absent: new Set(),
    failWith: [],
    rolesOf: (id) => [...(held.get(id) ?? [])].sort(),
  };
  const app = new Hono().basePath("/api/v10");
  const denied = (c) => c.json({ message: "401: Unauthorized", code: 0 }, 401);
  const userOf = (c) => access.get(c.req.header("authorization")?.replace("Bearer ", ""));
  const isBot = (c) => c.req.header("authorization") === `Bot ${BOT}`;

  app.use(async (c, next) => {
    if (!c.req.header("user-agent")?.startsWith("DiscordBot (")) return c.text("Blocked", 403);
    await next();
  });
  app.post("/oauth2/token", async (c) => {
    const form = await c.req.parseBody();
    if (form.client_secret !== "the-client-secret") return c.json({ error: "invalid_client" }, 401);
    const [store, key] = form.code ? [codes, form.code] : [refresh, form.refresh_token];
    const id = store.get(key);
    if (!store.delete(key)) return c.json({ error: "invalid_grant" }, 400);
    const tokens = { access_token: `access-${++serial}`, refresh_token: `refresh-${serial}` };
    access.set(tokens.access_token, id);
    refresh.set(tokens.refresh_token, id);
    return c.json({ ...tokens, token_type: "Bearer", expires_in: 604_800 });
  });
  app.get("/users/@me", (c) =>
    userOf(c) ? c.json({ id: userOf(c), username: "ada" }) : denied(c),
  );
  app.on(["GET", "PUT"], "/users/@me/applications/77/role-connection", async (c) => {
    if (!userOf(c)) return denied(c);
    if (c.req.method === "PUT") discord.metadata.set(userOf(c), (await c.req.json()).metadata);
    return c.json({ metadata: discord.metadata.get(userOf(c)) });
  });
  app.put("/applications/77/role-connections/metadata", async (c) => {
    if (!isBot(c)) return denied(c);
    discord.flags = await c.req.json();
    return c.json(discord.flags);
  });
  app.on(["PUT", "DELETE"], "/guilds/1/members/:id/roles/:role", (c) => {
    const { id, role } = c.req.param();
    if (!isBot(c)) return denied(c);
    if (discord.failWith.length > 0) return discord.failWith.shift()();
    if (discord.absent.has(id)) return c.json({ message: "Unknown Member", code: 10007 }, 404);
    held.set(id, held.get(id) ?? new Set());
    held.get(id)[c.req.method === "PUT" ? "add" : "delete"](role);
    return c.body(null, 204);
  });
  discord.calls = standIn("discord.com", app);

  /** What Discord sends back once the owner of `id` has agreed. */
  discord.consent = async (event, who, id) => {
    const { url } = await ok(who.post(`${event.url}/me/discord/flows`, { callbackUrl: CALLBACK }));
    const code = `code-${++serial}`;
    codes.set(code, id);
    return { code, state: new URL(url).searchParams.get("state") };
  };
  discord.link = async (event, who, id = newDiscordId()) => {
    await ok(who.post("/api/v1/discord/callback", await discord.consent(event, who, id)));
    await jobsSettled();
    return id;
  };
  return discord;
}
