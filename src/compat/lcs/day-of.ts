import * as z from "zod";
import { type Announcement, readAnnouncements } from "../../core/features/day-of/announcements.ts";
import type { Merged } from "../../core/features/day-of/feed.ts";
import { dayOfRefusals } from "../../core/features/day-of/refusals.ts";
import { readSchedule, type ScheduleItem } from "../../core/features/day-of/schedule.ts";
import { openSlackConversation } from "../../core/features/day-of/slack-conversations.ts";
import { allocateReimbursements } from "../../core/features/travel/allocate.ts";
import { parseInput, refusals } from "../../core/kernel/refusals.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { SECOND } from "../../platform/time.ts";
import { type LcsRoute, reply, requireNamedCaller, text } from "./route.ts";

const count = z.coerce.number().int().min(1).max(1000).optional();
const countsSchema = z.object({ num_events: count, num_messages: count });

/** A source that fails is an error only when there is nothing else to show. */
function itemsOf<Item>({ items, feed }: Merged<Item>): Item[] {
  if (items.length > 0) return items;
  if (feed.state === "notConfigured") throw refusals.not_configured();
  if (feed.state === "unavailable") throw refusals.service_unavailable();
  return [];
}

/** The app needs `dateTime` even where Google gives only a date. */
function asGoogleEvent({
  id,
  title,
  description,
  location,
  startsAt,
  endsAt,
  original,
}: ScheduleItem): object {
  const at = (instant: number): object => ({ dateTime: new Date(instant).toISOString() });
  return {
    ...{ id, summary: title, description, location },
    ...original,
    start: { ...at(startsAt), ...original?.start },
    end: { ...at(endsAt ?? startsAt), ...original?.end },
  };
}

function asSlackMessage({ text, postedAt, original }: Announcement): object {
  return original ?? { type: "message", text, ts: (postedAt / SECOND).toFixed(6) };
}

export const dayOfEvents: LcsRoute = {
  method: "GET",
  path: "/dayof-events",
  access: "public",
  async handle({ ctx, input }) {
    const { num_events: limit = 10 } = parseInput(countsSchema, input);
    return reply(itemsOf(await readSchedule(ctx, { upcoming: true, limit })).map(asGoogleEvent));
  },
};

export const dayOfSlack: LcsRoute = {
  method: "GET",
  path: "/dayof-slack",
  access: "public",
  async handle({ ctx, input }) {
    const { num_events = 10, num_messages: limit = num_events } = parseInput(countsSchema, input);
    const messages = itemsOf(await readAnnouncements(ctx, { limit }));
    if (messages.length === 0) throw dayOfRefusals.announcement_not_found();
    return reply(messages.map(asSlackMessage));
  },
};

export const slackDm: LcsRoute = {
  method: "POST",
  path: "/slack-dm",
  access: [self("registrations:read")],
  async handle({ ctx, input }) {
    requireNamedCaller(ctx, input.email);
    const { other_email: email } = parseInput(z.object({ other_email: text }), input);
    const link = { slack_dm_link: (await openSlackConversation(ctx, { email })).url };
    return reply(link, link);
  },
};

export const reimburse: LcsRoute = {
  method: "POST",
  path: "/reimburse",
  access: [all("travel:manage")],
  async handle({ ctx }) {
    const { items, allocatedCents } = await allocateReimbursements(ctx);
    const outcome = { mongo_result: items.length, total: allocatedCents / 100 };
    return reply(outcome, outcome);
  },
};
