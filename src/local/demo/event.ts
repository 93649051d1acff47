import { TZDate } from "@date-fns/tz";
import type { Context } from "../../core/kernel/context.ts";
import { createEvent } from "../../core/workflows/events/manage.ts";
import { PRESETS } from "../../presets/index.ts";

export const DEMO_SLUG = "demo";

const TIME_ZONE = "America/Toronto";
/** Every date is at 6 PM there, so that the schedule has lunch at noon. */
const HOUR_OF_DAY = 18;

/** Applications opened a month ago and stay open for two more. */
export async function createDemoEvent(ctx: Context): Promise<void> {
  const today = new TZDate(ctx.now, TIME_ZONE);
  const [year, month, day] = [today.getFullYear(), today.getMonth(), today.getDate()];
  const inDays = (days: number): number =>
    new TZDate(year, month, day + days, HOUR_OF_DAY, TIME_ZONE).getTime();
  await createEvent(
    ctx,
    {
      slug: DEMO_SLUG,
      name: "Demo Hacks",
      summary: "A made-up hackathon to try Hackdesk on. Nobody in it is real.",
      brief: "Build something that helps a student through their first week.",
      timeZone: TIME_ZONE,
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
        seatTakenOn: "acceptance",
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
