import * as z from "zod";
import type { Env } from "../platform/bindings.ts";
import { requiredSettings } from "../platform/settings.ts";
import { SECOND } from "../platform/time.ts";
import { callService, type Explanation, type ServiceCall } from "./http.ts";
import { noteAllowance, requireAllowance } from "./rate-limits.ts";
import { baseUrl, defineService } from "./service.ts";
import { type CodeGrant, REJECTION, withQuery } from "./sign-in/provider.ts";
import { requestTokens } from "./sign-in/token-endpoint.ts";

const NAME = "Discord";
const DISCORD_API_URL = baseUrl("https://discord.com/api/v10");

export const discordApp = defineService({
  name: NAME,
  purpose: "Linking Discord accounts, and linked roles.",
  settings: z.object({
    DISCORD_CLIENT_ID: z.string(),
    DISCORD_CLIENT_SECRET: z.string(),
    DISCORD_AUTHORIZE_URL: baseUrl("https://discord.com/oauth2/authorize"),
    DISCORD_API_URL,
  }),
});

export const discordBot = defineService({
  name: "Discord bot",
  purpose: "Giving and removing server roles with no bot process.",
  settings: z.object({ DISCORD_BOT_TOKEN: z.string(), DISCORD_API_URL }),
});

export const discordId = z.string().regex(/^\d{1,20}$/, "Must be a Discord id: digits only.");

const tokensSchema = z.object({
  access_token: z.string(),
  refresh_token: z.string(),
  expires_in: z.number(),
});

export type DiscordTokens = z.output<typeof tokensSchema>;

const connectionSchema = z.object({
  platform_name: z.string().nullish(),
  platform_username: z.string().nullish(),
  metadata: z.record(z.string(), z.union([z.string(), z.number()])).default({}),
});

export type RoleConnection = z.output<typeof connectionSchema>;

const failureSchema = z.object({
  message: z.string().optional(),
  code: z.int().optional(),
  retry_after: z.number().optional(),
});

export const UNKNOWN_MEMBER = "10007";
export const UNKNOWN_ROLE = "10011";
const BOOLEAN_EQUAL = 7;

/** Discord may block a client that does not name itself in this way. */
const userAgent = (env: Env): Record<string, string> => ({
  "user-agent": `DiscordBot (${requiredSettings(env).PUBLIC_URL}, 1)`,
});

function explain(body: unknown, { ok }: Response): Explanation | undefined {
  if (ok) return undefined;
  const { message, code, retry_after: wait } = failureSchema.safeParse(body).data ?? {};
  const reason = code?.toString();
  // People often link their account before they join the server.
  const retryable = reason === UNKNOWN_MEMBER || undefined;
  return { message, reason, retryable, retryAfterMs: wait && wait * SECOND };
}

type Call<Reply> = Pick<ServiceCall<Reply>, "method" | "json" | "reply">;

function asUser<Reply>(env: Env, token: string, path: string, call: Call<Reply>): Promise<Reply> {
  return callService(NAME, {
    ...call,
    url: `${discordApp.settings(env).DISCORD_API_URL}/users/@me${path}`,
    headers: { ...userAgent(env), authorization: `Bearer ${token}` },
    explain: (body, response) => (response.status === 401 ? REJECTION : explain(body, response)),
  });
}

async function asBot(env: Env, method: string, path: string, json?: unknown): Promise<void> {
  const settings = discordBot.settings(env);
  const url = settings.DISCORD_API_URL + path;
  const headers = { ...userAgent(env), authorization: `Bot ${settings.DISCORD_BOT_TOKEN}` };
  // Discord counts each 429 towards a ban of the address, which Workers share. It limits by server.
  const bucket = path.split("/", 3).join("/");
  requireAllowance(NAME, bucket);
  const noteAndExplain = (body: unknown, response: Response): Explanation | undefined => {
    noteAllowance(bucket, response);
    return explain(body, response);
  };
  await callService(NAME, {
    method,
    url,
    headers,
    json,
    explain: noteAndExplain,
    reply: z.unknown(),
  });
}

export function discordAuthorizationUrl(env: Env, callbackUrl: string, state: string): string {
  const settings = discordApp.settings(env);
  return withQuery(settings.DISCORD_AUTHORIZE_URL, {
    response_type: "code",
    client_id: settings.DISCORD_CLIENT_ID,
    redirect_uri: callbackUrl,
    scope: "role_connections.write identify",
    prompt: "consent",
    state,
  });
}

export function requestDiscordTokens(
  env: Env,
  grant: CodeGrant | { refreshToken: string },
): Promise<DiscordTokens> {
  const settings = discordApp.settings(env);
  const client = {
    service: NAME,
    tokenUrl: `${settings.DISCORD_API_URL}/oauth2/token`,
    id: settings.DISCORD_CLIENT_ID,
    secret: settings.DISCORD_CLIENT_SECRET,
    headers: userAgent(env),
  };
  return requestTokens(client, grant, tokensSchema);
}

export function readDiscordUser(
  env: Env,
  token: string,
): Promise<{ id: string; username: string }> {
  return asUser(env, token, "", { reply: z.object({ id: discordId, username: z.string() }) });
}

const applicationPath = (env: Env): string =>
  `/applications/${discordApp.settings(env).DISCORD_CLIENT_ID}`;

export function readRoleConnection(env: Env, token: string): Promise<RoleConnection> {
  return asUser(env, token, `${applicationPath(env)}/role-connection`, { reply: connectionSchema });
}

export async function writeRoleConnection(
  env: Env,
  token: string,
  json: RoleConnection,
): Promise<void> {
  const call = { method: "PUT", json, reply: z.unknown() };
  await asUser(env, token, `${applicationPath(env)}/role-connection`, call);
}

/** Tells Discord which yes-or-no facts a server's linked roles may ask for. */
export function registerFlags(
  env: Env,
  flags: readonly { key: string; name: string; description: string }[],
): Promise<void> {
  const records = flags.map(({ key, name, description }) => ({
    type: BOOLEAN_EQUAL,
    key,
    name,
    description,
  }));
  return asBot(env, "PUT", `${applicationPath(env)}/role-connections/metadata`, records);
}

export interface ServerRole {
  guildId: string;
  roleId: string;
}

export function setServerRole(
  env: Env,
  memberId: string,
  { guildId, roleId }: ServerRole,
  held: boolean,
): Promise<void> {
  const path = `/guilds/${guildId}/members/${memberId}/roles/${roleId}`;
  return asBot(env, held ? "PUT" : "DELETE", path);
}
