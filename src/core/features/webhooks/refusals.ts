import { defineRefusals } from "../../kernel/refusals.ts";

export const webhookRefusals = defineRefusals({
  webhook_not_found: ["not_found", "There is no such webhook."],
  too_many_webhooks: ["conflict", "An event may have at most 10 webhooks."],
});
