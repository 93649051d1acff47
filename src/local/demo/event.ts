import type { Context } from "../../core/context.ts";
import { createEvent } from "../../core/events/manage.ts";
import { DAY, HOUR } from "../../platform/time.ts";
import { PRESETS } from "../../presets/index.ts";

export const DEMO_SLUG = "demo";

/** Applications opened a month ago and stay open for two more. */
export async function createDemoEvent(ctx: Context): Promise<void> {
  const inDays = (days: number): number => ctx.now - (ctx.now % HOUR) + days * DAY;
  await createEvent(
    ctx,
    {
      slug: DEMO_SLUG,
      name: "Demo Hacks",
      summary: "A made-up hackathon to try Hackdesk on. Nobody in it is real.",
      brief: "Build something that helps a student through their first week.",
      timeZone: "America/Toronto",
      admission: "reviewed",
      current: true,
      applicationsOpenAt: inDays(-30),
      applicationsCloseAt: inDays(60),
      rsvpDeadlineAt: inDays(70),
      waitlistCutoffAt: inDays(74),
      startsAt: inDays(75),
      endsAt: inDays(77),
      seats: 500,
      waitlistSize: 200,
      // Spelled out, so that no preset's own rules change how the demo behaves.
      settings: {
        allowRetraction: true,
        seatTakenAt: "acceptance",
        refillWaitlist: false,
        // It only ever lifts a score, and is what one compatible API's clients expect of ranks.
        rankBy: "team",
        requireVerifiedEmail: false,
        publicCountMinimum: 1,
      },
    },
    PRESETS,
  );
}
