import * as z from "zod";
import {
  type ClaimedEntry,
  claimEntry,
  requeueEntry,
} from "../../core/features/discord/bot-queue.ts";
import {
  beginDiscordLink,
  finishDiscordLink,
  unlinkDiscord,
  verifyByEmail,
} from "../../core/features/discord/linking.ts";
import { findByDiscordId, readMetadata } from "../../core/features/discord/manage.ts";
import type { Member } from "../../core/features/discord/members.ts";
import {
  loadPeople,
  registrantsKnownAsUnchecked,
} from "../../core/for-compat/hackthe6ix/people.ts";
import { parseInput, Refusal } from "../../core/kernel/refusals.ts";
import { type Access, can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import type { RefusalCode } from "../../core/manifests.ts";
import { HACKER } from "../../core/model/forms/definition.ts";
import type { Fields } from "../framework/fields.ts";
import { callbackSchema } from "./auth.ts";
import { asName, asTime } from "./casts.ts";
import { toDocument } from "./documents.ts";
import { rewording, Worded } from "./errors.ts";
import { EXTERNAL_PROPERTIES } from "./objects/people.ts";
import { type ActionCall, action, type Route } from "./route.ts";
import { showUsers } from "./users/properties.ts";

const BOT: Access = [all("integrations:manage")];

function verifyData({ firstName, lastName, email, suffix, roles }: Member): Fields {
  return {
    firstName: firstName ?? "",
    lastName: lastName ?? "",
    email,
    suffix: suffix ?? undefined,
    roles,
  };
}

function showEntry({
  id,
  queuedAt,
  dueAt,
  acknowledgedAt,
  guildId,
  discordId,
  revert,
  roles,
  member,
}: ClaimedEntry): Fields {
  return {
    _id: id,
    id,
    queuedTime: queuedAt,
    processed: true,
    processedTime: acknowledgedAt,
    earliestProcessTime: dueAt,
    guildID: guildId,
    discordID: discordId,
    revert,
    verifyData: { ...(member ? verifyData(member) : { firstName: "", lastName: "" }), roles },
  };
}

function orStatus<Result>(
  status: number,
  codes: readonly RefusalCode[],
  work: () => Promise<Result>,
): Promise<Result> {
  return rewording(
    work,
    (refusal) => codes.includes(refusal.code) && new Worded(refusal, [status, refusal.message]),
  );
}

const LINKED_ELSEWHERE = ["discord_already_linked", "discord_account_taken"] as const;

/** A link belongs to an account, and an external user's id is their registration's. */
async function accountOf({ ctx, input }: ActionCall): Promise<string> {
  const { userID } = parseInput(z.object({ userID: asName }), input);
  return (await registrantsKnownAsUnchecked(ctx, [userID])).get(userID)?.accountId ?? userID;
}

async function associate({ ctx, input }: ActionCall): Promise<string> {
  const given = parseInput(callbackSchema, input);
  await orStatus(400, ["invalid_state", "provider_refused", ...LINKED_ELSEWHERE], () =>
    finishDiscordLink(ctx, given),
  );
  return "OK";
}

const verifySchema = z.object({
  email: asName,
  discordID: asName,
  discordUsername: z.string().nullish(),
});

async function verify({ ctx, input }: ActionCall): Promise<Fields> {
  const { email, discordID, discordUsername } = parseInput(verifySchema, input);
  const claim = { email, discordId: discordID, username: discordUsername ?? undefined };
  // The bot knows only one failure, which is 404.
  return verifyData(await orStatus(404, LINKED_ELSEWHERE, () => verifyByEmail(ctx, claim)));
}

async function userByDiscordId({ ctx, input }: ActionCall): Promise<Fields> {
  const { discordID } = parseInput(z.object({ discordID: asName }), input);
  const member = await findByDiscordId(ctx, discordID);
  const { accountId, registrationId } = member;
  const which = registrationId
    ? { registrationIds: [registrationId] }
    : { accountIds: [accountId] };
  const [person] = can(ctx, all("registrations:read")) ? await loadPeople(ctx, which) : [];
  if (!person) return { _id: accountId, ...verifyData(member), roles: undefined };
  const isExternal = person.registration && person.registration.kind !== HACKER;
  return isExternal
    ? { id: registrationId, ...toDocument(EXTERNAL_PROPERTIES, person) }
    : { ...showUsers(ctx, [person])[0] };
}

const requeueSchema = z.object({ queuedVerificationID: asName, earliestRetryAt: asTime.nullish() });

async function requeue({ ctx, input }: ActionCall): Promise<string> {
  const { queuedVerificationID, earliestRetryAt } = parseInput(requeueSchema, input);
  // An entry that a newer one has replaced needs no retry, and the original takes any id.
  await requeueEntry(ctx, queuedVerificationID, earliestRetryAt ?? 0).catch((error: unknown) => {
    if (!(error instanceof Refusal && error.code === "discord_entry_not_found")) throw error;
  });
  return "";
}

export const DISCORD_ROUTES: Route[] = [
  // The documentation gives this path for finishing the link as well as for beginning it.
  action("POST", "discordOAuthUrl", "session", async (call) => {
    if ("state" in call.input) return associate(call);
    const { redirectUrl } = parseInput(z.object({ redirectUrl: z.string().max(2000) }), call.input);
    return (await beginDiscordLink(call.ctx, { callbackUrl: redirectUrl })).url;
  }),
  action("POST", "associateDiscord", "session", associate),
  action("POST", "verifyDiscord", BOT, verify),
  action("GET", "getUserByDiscordID", BOT, userByDiscordId),
  action("POST", "disassociateDiscord", BOT, async (call) => {
    await unlinkDiscord(call.ctx, await accountOf(call));
    return "OK";
  }),
  action("GET", "discordMetadata", BOT, (call) =>
    orStatus(400, ["discord_not_authorized"], async () =>
      readMetadata(call.ctx, await accountOf(call)),
    ),
  ),
  action("GET", "getNextQueuedDiscordVerification", BOT, async ({ ctx }) => {
    const entry = await claimEntry(ctx, { acknowledge: true });
    return entry && showEntry(entry);
  }),
  action("POST", "requeueDiscordVerification", BOT, requeue),
];
