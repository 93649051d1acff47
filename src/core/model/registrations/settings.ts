import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

export const seatSettings = defineSettings(
  {
    seatTakenOn: z
      .enum(["acceptance", "rsvp"])
      .describe("`rsvp` gives seats to the accepted who answer first."),
    refillWaitlist: z.boolean().describe("A free seat is offered to the waitlist without staff."),
  },
  { seatTakenOn: "acceptance", refillWaitlist: false },
);
