import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";
import type { EventChangeCheck } from "../../kernel/manifest.ts";
import { authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";

export const dayOfSettings = defineSettings(
  {
    googleCalendarId: z
      .string()
      .regex(
        /^\w[\w.#+@-]{0,254}$/,
        "Must be a calendar's id, such as abc@group.calendar.google.com.",
      )
      .nullable()
      .describe("A public calendar whose entries join the schedule."),
    slackChannelId: z
      .string()
      .regex(/^[CG][A-Z0-9]{2,30}$/, "Must be a channel's id, such as C0123ABCD.")
      .nullable()
      .describe("A channel whose messages join the announcements, which anyone can read."),
  },
  { googleCalendarId: null, slackChannelId: null },
);

/** The Slack bot is the whole deployment's, and reads other events' channels too. */
export const authorizeChannelChange: EventChangeCheck = (ctx, event, changes) => {
  const { slackChannelId } = dayOfSettings.setBy(changes);
  if (slackChannelId && slackChannelId !== (event && dayOfSettings.of(event).slackChannelId)) {
    authorizeDeployment(ctx, all("integrations:manage"));
  }
};
