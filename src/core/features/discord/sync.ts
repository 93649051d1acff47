import { eq, gt, isNull, lte, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { mapConcurrently } from "../../../platform/concurrency.ts";
import { rootError, ServiceError } from "../../../platform/errors.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { MINUTE } from "../../../platform/time.ts";
import * as discord from "../../../services/discord.ts";
import { atEvent, type EventContext } from "../../kernel/context.ts";
import type { Job } from "../../kernel/outbox/kinds.ts";
import { createPacer, type Pacer, pauseIfThrottled } from "../../kernel/outbox/throttling.ts";
import type { JobHandler } from "../../kernel/outbox/workers.ts";
import { loadEvents } from "../../model/events/lookup.ts";
import { DISCORD_JOB, type DiscordSyncOrder, syncLinksStep } from "../../model/notify/discord.ts";
import { accounts } from "../accounts/tables.ts";
import { replaceEntriesStep } from "./bot-queue.ts";
import { asLinkOwner, connectionFor, keepFlagsRegistered } from "./linked-roles.ts";
import { selectMembers, viewMember } from "./members.ts";
import { discordSettings } from "./settings.ts";
import { type DiscordLink, discordLinks, type Told } from "./tables.ts";

/** Shorter than a job's claim, so that the job of a consumer that died finds its link free. */
const HOLD = 14 * MINUTE;

/** One link on its way to being up to date. `told` follows each call that succeeds. */
interface Sync {
  link: DiscordLink;
  roles: string[];
  force: boolean;
  told: Told;
  paced: Pacer;
}

function givesRolesItself({ env, event }: EventContext): boolean {
  const settings = discordSettings.of(event);
  const isMapped = settings.discordGuildId !== null && settings.discordRoles.length > 0;
  return isMapped && discord.discordBot.ifSetUp(env) !== undefined;
}

async function pushMetadata(ctx: EventContext, sync: Sync): Promise<void> {
  const connection = connectionFor(ctx.event, sync.roles);
  const metadata = JSON.stringify(connection);
  if (!sync.force && metadata === sync.told.metadata) return;
  await asLinkOwner(ctx, sync.link, (token) =>
    sync.paced(() => discord.writeRoleConnection(ctx.env, token, connection)),
  );
  sync.told.metadata = metadata;
}

function ignoreIfGone(error: unknown): void {
  const reason = error instanceof ServiceError ? error.failure.reason : undefined;
  if (reason !== discord.UNKNOWN_MEMBER && reason !== discord.UNKNOWN_ROLE) throw error;
}

/** It removes only roles that it gave, so those that moderators give by hand stay. */
function serverRoleCalls(ctx: EventContext, sync: Sync): (() => Promise<void>)[] {
  const { link, roles, force, told, paced } = sync;
  if (!discord.discordBot.ifSetUp(ctx.env)) return [];
  const { discordGuildId: guildId, discordRoles } = discordSettings.of(ctx.event);
  const ids = new Set(discordRoles.filter(({ role }) => roles.includes(role)).map(({ id }) => id));
  const wanted = guildId === null ? [] : [...ids].map((roleId) => ({ guildId, roleId }));
  const given = told.serverRoles ?? [];
  const lacks = (list: discord.ServerRole[], role: discord.ServerRole): boolean =>
    !list.some(({ guildId, roleId }) => guildId === role.guildId && roleId === role.roleId);
  const set = (role: discord.ServerRole, held: boolean) => async (): Promise<void> => {
    const call = paced(() => discord.setServerRole(ctx.env, link.discordId, role, held));
    await (held ? call : call.catch(ignoreIfGone));
    const others = (told.serverRoles ?? []).filter((other) => lacks([role], other));
    told.serverRoles = held ? [...others, role] : others;
  };
  return [
    ...given.filter((role) => lacks(wanted, role)).map((role) => set(role, false)),
    ...wanted.filter((role) => force || lacks(given, role)).map((role) => set(role, true)),
  ];
}

function tellOutsideBotStep(ctx: EventContext, { link, roles, force, told }: Sync): Step {
  const queued = told.queuedRoles ?? [];
  if (givesRolesItself(ctx) || (!force && queued.join("\n") === roles.join("\n"))) return undefined;
  told.queuedRoles = roles;
  return replaceEntriesStep(ctx, link, { held: roles, lost: queued });
}

/** One call's failure holds up none of the others. The first is the one reported. */
async function syncOne(ctx: EventContext, sync: Sync): Promise<{ record: Step; error: unknown }> {
  const errors: unknown[] = [];
  for (const call of [() => pushMetadata(ctx, sync), ...serverRoleCalls(ctx, sync)]) {
    await call().catch((error: unknown) => errors.push(error));
  }
  const [error] = errors;
  const isIt = eq(discordLinks.id, sync.link.id);
  const entries = tellOutsideBotStep(ctx, sync);
  const syncError = error === undefined ? null : rootError(error).message.slice(0, 300);
  const isSpent = error === undefined && sync.link.accountId === null;
  const record = [
    entries,
    ctx.db
      .update(discordLinks)
      .set({ told: sync.told, busyUntil: 0, syncedAt: ctx.now, syncError })
      .where(isIt),
    isSpent && ctx.db.delete(discordLinks).where(allOf(isIt, isNull(discordLinks.accountId))),
  ];
  return { record, error };
}

async function syncEvent(
  ctx: EventContext,
  claimed: readonly Job<DiscordSyncOrder>[],
  paced: Pacer,
): Promise<[jobId: string, error: unknown][]> {
  const { db, now } = ctx;
  const jobsOf = Map.groupBy(claimed, ({ payload }) => payload.linkId);
  const isAsked = inList(discordLinks.id, [...jobsOf.keys()]);
  const owners = sql`(select ${discordLinks.accountId} from ${discordLinks} where ${isAsked})`;
  const [, links, rows] = await db.batch([
    db
      .update(discordLinks)
      .set({ syncAgain: true })
      .where(allOf(isAsked, gt(discordLinks.busyUntil, now))),
    db
      .update(discordLinks)
      .set({ busyUntil: now + HOLD, syncAgain: false })
      .where(allOf(isAsked, lte(discordLinks.busyUntil, now)))
      .returning(),
    selectMembers(ctx, sql`${accounts.id} in ${owners}`),
  ]);
  const rolesOf = new Map(rows.map((row) => [row.link?.id, viewMember(row).roles]));

  const results = await mapConcurrently(links, async (link) => {
    const jobs = jobsOf.get(link.id) ?? [];
    const force = jobs.some(({ payload }) => payload.force);
    const roles = rolesOf.get(link.id) ?? [];
    return { jobs, ...(await syncOne(ctx, { link, roles, force, told: link.told, paced })) };
  });
  const wasHeld = inList(
    discordLinks.id,
    links.map(({ id }) => id),
  );
  await db.batch([
    results.map(({ record }) => record),
    syncLinksStep(ctx, allOf(wasHeld, eq(discordLinks.syncAgain, true)), { force: true }),
  ]);
  return results.flatMap(({ jobs, error }) =>
    error === undefined ? [] : jobs.map(({ id }): [string, unknown] => [id, error]),
  );
}

/** Makes Discord agree with how things stand now, so the order of jobs does not matter. */
export const syncDiscord: JobHandler<DiscordSyncOrder> = async (ctx, claimed) => {
  await keepFlagsRegistered(ctx).catch((error: unknown) =>
    ctx.log.warn("linked roles are not registered", { cause: rootError(error).message }),
  );
  const paced = createPacer();
  const byEvent = Map.groupBy(claimed, ({ eventId }) => eventId ?? "");
  const refs = [...byEvent.keys()].map((id) => ({ id }));
  const failures = new Map<string, unknown>();
  for (const event of await loadEvents(ctx, refs)) {
    const failed = await syncEvent(atEvent(ctx, event), byEvent.get(event.id) ?? [], paced);
    for (const [id, error] of failed) failures.set(id, error);
  }
  await pauseIfThrottled(ctx, DISCORD_JOB, failures);
  return failures;
};
