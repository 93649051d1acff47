import * as z from "zod";
import type { Recipient } from "../../core/features/mail/recipients.ts";
import { sendByHand } from "../../core/features/mail/send-by-hand.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { invalidField, parseInput } from "../../core/kernel/refusals.ts";
import { authorize } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { emailAddress } from "../../platform/text.ts";
import { findUsers } from "./find.ts";
import { mongoDocument } from "./operators.ts";
import { type LcsRoute, reply, text } from "./route.ts";

const bodySchema = z.object({
  template: text.max(100),
  recipients: z.array(emailAddress).max(10_000).optional(),
  links: z.array(text.max(2000)).optional(),
  query: mongoDocument.optional(),
});

async function recipientsOf(
  ctx: EventContext,
  { recipients, links, query }: z.output<typeof bodySchema>,
): Promise<Recipient[]> {
  if (links && links.length !== recipients?.length)
    throw invalidField("links", "Give one for each of the recipients.");
  if (recipients) return recipients.map((email, index) => ({ email, link: links?.[index] }));
  if (!query) throw invalidField("recipients", "Give recipients or a query.", "required");
  authorize(ctx, all("mail:send"));
  return (await findUsers(ctx, query)).map(({ email }) => ({ email: String(email) }));
}

export const sendEmails: LcsRoute = {
  method: "POST",
  path: "/send-emails",
  access: "signed-in",
  async handle({ ctx, input }) {
    const body = parseInput(bodySchema, input);
    const recipients = await recipientsOf(ctx, body);
    if (recipients.length === 0) throw invalidField("recipients", "There is nobody to send to.");
    await sendByHand(ctx, { template: body.template, audience: { recipients } });
    return reply("Success!");
  },
};
