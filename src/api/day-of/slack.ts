import * as z from "zod";
import * as conversations from "../../core/features/day-of/slack-conversations.ts";
import { invalidField } from "../../core/kernel/refusals.ts";
import { self } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { emailAddress } from "../../platform/text.ts";
import { route } from "../framework/route.ts";

export const openSlackConversation = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/slack-conversations",
  summary: "Get a link to a Slack conversation with another registrant",
  access: [self("registrations:read")],
  body: z.strictObject({ email: emailAddress, registrationId: idSchema }).partial(),
  reply: z.object({ url: z.string() }),
  handle({ ctx, body: { email, registrationId } }) {
    if (email && !registrationId) return conversations.openSlackConversation(ctx, { email });
    if (registrationId && !email)
      return conversations.openSlackConversation(ctx, { registrationId });
    throw invalidField("email", "Give either email or registrationId.");
  },
});
