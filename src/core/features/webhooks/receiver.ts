import { decrypt, encrypt } from "../../../platform/encryption.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { newWebhookSecret, type Receiver } from "../../../services/webhook.ts";
import { PermanentFailure } from "../../kernel/outbox/outcomes.ts";
import { addressFault } from "./address.ts";
import type { Webhook } from "./tables.ts";

const PURPOSE = "webhook-secret";

export async function issueSecret({
  settings,
}: Runtime): Promise<{ secret: string; encrypted: string }> {
  const secret = newWebhookSecret();
  return { secret, encrypted: await encrypt(settings, PURPOSE, secret) };
}

/** The address is judged again, because data can move from local mode into a deployment. */
export async function receiverOf(runtime: Runtime, webhook: Webhook): Promise<Receiver> {
  const { settings, now } = runtime;
  const fault = addressFault(runtime, webhook.url);
  if (fault) throw new PermanentFailure(`The webhook's address is not allowed. ${fault}`);
  const secret = await decrypt(settings, PURPOSE, webhook.secret);
  if (!secret)
    throw new PermanentFailure("HACKDESK_SECRET has changed. Rotate the webhook's secret.");
  const { previousSecret, previousSecretExpiresAt } = webhook;
  const previous =
    previousSecret && now < (previousSecretExpiresAt ?? 0)
      ? await decrypt(settings, PURPOSE, previousSecret)
      : undefined;
  return { url: webhook.url, secrets: previous ? [secret, previous] : [secret] };
}
