import { eq } from "drizzle-orm";
import { decrypt, encrypt } from "../../../platform/encryption.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { digest } from "../../../platform/secrets.ts";
import { allOf } from "../../../platform/sql.ts";
import { DAY, MINUTE, SECOND } from "../../../platform/time.ts";
import {
  type DiscordTokens,
  discordApp,
  discordBot,
  type RoleConnection,
  registerFlags,
  requestDiscordTokens,
} from "../../../services/discord.ts";
import { isRejection } from "../../../services/sign-in/provider.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { CHECKED_IN } from "./members.ts";
import { type DiscordLink, discordLinks } from "./tables.ts";

const PURPOSE = "discord-tokens";
const LONGEST_PLATFORM_NAME = 50;

/** What a server's linked roles can ask for. Discord takes at most five. */
const FLAGS = [
  {
    key: "isorganizer",
    name: "Organizer",
    description: "Organizes the event",
    roles: ["organizer", "admin"],
  },
  {
    key: "isconfirmedhacker",
    name: "Confirmed hacker",
    description: "Has confirmed a place at the event",
    roles: [HACKER],
  },
  {
    key: "ischeckedin",
    name: "Checked in",
    description: "Has checked in at the event",
    roles: [CHECKED_IN],
  },
];

export function connectionFor(event: { name: string }, held: readonly string[]): RoleConnection {
  const flags = FLAGS.map(({ key, roles }) => [
    key,
    roles.some((role) => held.includes(role)) ? "1" : "0",
  ]);
  return {
    platform_name: [...event.name].slice(0, LONGEST_PLATFORM_NAME).join(""),
    metadata: Object.fromEntries(flags),
  };
}

/** Registers the flags, unless that was done lately. Only a bot's token may. */
export async function keepFlagsRegistered({ env, kv }: Runtime): Promise<void> {
  const app = discordApp.ifSetUp(env);
  if (!app || !discordBot.ifSetUp(env)) return;
  const key = `discord-flags:${app.DISCORD_CLIENT_ID}:${digest(JSON.stringify(FLAGS))}`;
  if ((await kv.get(key)) !== null) return;
  await registerFlags(env, FLAGS);
  await kv.put(key, "", { expirationTtl: DAY / SECOND });
}

type StoredTokens = DiscordTokens & { expiresAt: number };

export function encryptTokens({ settings, now }: Runtime, tokens: DiscordTokens): Promise<string> {
  const stored: StoredTokens = { ...tokens, expiresAt: now + tokens.expires_in * SECOND };
  return encrypt(settings, PURPOSE, JSON.stringify(stored));
}

/**
 * Calls Discord as the link's owner, with a fresh token if need be. Gives nothing where the link
 * has no tokens, or its owner has taken the application's access away.
 */
export async function asLinkOwner<Result>(
  runtime: Runtime,
  { id, encryptedTokens }: DiscordLink,
  call: (accessToken: string) => Promise<Result>,
): Promise<{ result: Result } | undefined> {
  const { db, env, now, settings } = runtime;
  const text = encryptedTokens && (await decrypt(settings, PURPOSE, encryptedTokens));
  if (!encryptedTokens || !text) return undefined;
  const isUnchanged = allOf(
    eq(discordLinks.id, id),
    eq(discordLinks.encryptedTokens, encryptedTokens),
  );
  const stored: StoredTokens = JSON.parse(text);
  try {
    if (stored.expiresAt > now + MINUTE) return { result: await call(stored.access_token) };
    const fresh = await requestDiscordTokens(env, { refreshToken: stored.refresh_token });
    // Stored at once: the old refresh token is spent, whatever comes of the call.
    const renewed = await encryptTokens(runtime, fresh);
    await db.update(discordLinks).set({ encryptedTokens: renewed }).where(isUnchanged);
    return { result: await call(fresh.access_token) };
  } catch (error) {
    if (!isRejection(error)) throw error;
    await db.update(discordLinks).set({ encryptedTokens: null }).where(isUnchanged);
    return undefined;
  }
}
