import { desc, eq, type SQL } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { SECOND } from "../../../platform/time.ts";
import {
  readChannel,
  type SlackMessage,
  slack,
  slackMessageSchema,
} from "../../../services/slack.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { spendKeyStep } from "../../kernel/idempotency/once.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Merged, readFeed } from "./feed.ts";
import { textOfSlackMarkup } from "./plain-text.ts";
import { dayOfRefusals } from "./refusals.ts";
import { dayOfSettings } from "./settings.ts";
import { announcements } from "./tables.ts";

const KEPT_FROM_SLACK = 100;

export interface Announcement {
  id: string;
  source: "hackdesk" | "slack";
  text: string;
  postedAt: number;
  editedAt: number | null;
  /** As Slack gave it. */
  original?: SlackMessage;
}

function own({ eventId: _, ...row }: typeof announcements.$inferSelect): Announcement {
  return { ...row, source: "hackdesk" };
}

function fromSlack(message: SlackMessage): Announcement {
  return {
    id: message.ts,
    source: "slack",
    text: textOfSlackMarkup(message.text),
    postedAt: Math.floor(Number(message.ts) * SECOND),
    editedAt: null,
    original: message,
  };
}

/** Newest first, for anyone who can see the event. */
export async function readAnnouncements(
  ctx: EventContext,
  { limit }: { limit: number },
): Promise<Merged<Announcement>> {
  const { db, env, event } = ctx;
  const [rows, { items: messages, feed }] = await Promise.all([
    db
      .select()
      .from(announcements)
      .where(eq(announcements.eventId, event.id))
      .orderBy(desc(announcements.id))
      .limit(limit),
    readFeed(ctx, slack, {
      name: "slack",
      id: dayOfSettings.of(event).slackChannelId,
      item: slackMessageSchema,
      read: (channel) => readChannel(env, channel, KEPT_FROM_SLACK),
    }),
  ]);
  const items = [...rows.map(own), ...messages.map(fromSlack)];
  return { items: items.sort((a, b) => b.postedAt - a.postedAt).slice(0, limit), feed };
}

function theAnnouncement({ event }: EventContext, id: string): SQL {
  return allOf(eq(announcements.id, id), eq(announcements.eventId, event.id));
}

const mustExistStep = (which: SQL): Step =>
  guard(anyRow(announcements, which), dayOfRefusals.announcement_not_found());

export async function createAnnouncement(ctx: EventContext, text: string): Promise<Announcement> {
  authorize(ctx, all("schedule:manage"));
  const { db, event, now } = ctx;
  const row = { id: newId(now), eventId: event.id, text, postedAt: now, editedAt: null };
  await db.batch([
    spendKeyStep(ctx),
    db.insert(announcements).values(row),
    auditStep(ctx, "announcement.created", { target: row.id }),
  ]);
  return own(row);
}

export async function updateAnnouncement(
  ctx: EventContext,
  id: string,
  text: string,
): Promise<Announcement> {
  authorize(ctx, all("schedule:manage"));
  const which = theAnnouncement(ctx, id);
  const [, [edited]] = await ctx.db.batch([
    mustExistStep(which),
    ctx.db.update(announcements).set({ text, editedAt: ctx.now }).where(which).returning(),
    auditStep(ctx, "announcement.updated", { target: id }),
  ]);
  return own(found(edited, dayOfRefusals.announcement_not_found));
}

export async function deleteAnnouncement(ctx: EventContext, id: string): Promise<void> {
  authorize(ctx, all("schedule:manage"));
  const which = theAnnouncement(ctx, id);
  await ctx.db.batch([
    mustExistStep(which),
    ctx.db.delete(announcements).where(which),
    auditStep(ctx, "announcement.deleted", { target: id }),
  ]);
}
