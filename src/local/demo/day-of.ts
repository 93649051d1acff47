import { createAnnouncement } from "../../core/features/day-of/announcements.ts";
import { createScheduleItem } from "../../core/features/day-of/schedule.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { HOUR } from "../../platform/time.ts";

/** `from` and `to` are hours after the start. */
const SCHEDULE = [
  { title: "Check-in", location: "Main entrance", from: 0, to: 2 },
  { title: "Opening ceremony", location: "Auditorium", from: 2, to: 3 },
  { title: "Git workshop", location: "Room 101", from: 4, to: 5, description: "Bring a laptop." },
  { title: "Lunch", location: "Atrium", from: 18, to: 19 },
  { title: "Projects are due", from: 42 },
  { title: "Judging", location: "Atrium", from: 43, to: 46 },
  { title: "Closing ceremony", location: "Auditorium", from: 47, to: 48 },
];

const ANNOUNCEMENTS = [
  "Applications are open. Tell your friends!",
  "The first decisions are out. If you have an offer, answer it before its deadline.",
  "The schedule is up, and you can subscribe to it in your calendar app.",
];

export async function createSchedule(ctx: EventContext): Promise<void> {
  const at = (hours: number): number => (ctx.event.startsAt ?? ctx.now) + hours * HOUR;
  for (const { from, to, ...item } of SCHEDULE) {
    await createScheduleItem(ctx, { ...item, startsAt: at(from), endsAt: to ? at(to) : null });
  }
  for (const [index, text] of ANNOUNCEMENTS.entries()) {
    const hoursAgo = ANNOUNCEMENTS.length - index;
    await createAnnouncement({ ...ctx, now: ctx.now - hoursAgo * HOUR }, text);
  }
}
