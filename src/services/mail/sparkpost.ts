import * as z from "zod";
import { HOUR } from "../../platform/time.ts";
import { callService, type Explanation } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { headersOf, type Message, type Provider, type Sender, unlessSent } from "./message.ts";

export const sparkPost = defineService({
  name: "SparkPost",
  purpose: "Sends mail when MAIL_PROVIDER is sparkpost.",
  settings: z.object({
    SPARKPOST_API_KEY: z.string(),
    SPARKPOST_URL: baseUrl("https://api.sparkpost.com"),
  }),
});

const OVER_QUOTA = 420;
const KEY_USED = "1600";
const KEY_IN_USE = "1601";

const problems = z.array(
  z.object({
    message: z.string(),
    description: z.string().optional(),
    code: z.coerce.string().optional(),
  }),
);

const outcome = z.object({
  errors: problems.optional(),
  results: z
    .object({ total_accepted_recipients: z.number(), rcpt_to_errors: problems.optional() })
    .optional(),
});

function explain(body: unknown, { ok, status }: Response): Explanation | undefined {
  const { errors, results } = outcome.safeParse(body).data ?? {};
  if (ok && results?.total_accepted_recipients !== 0) return undefined;
  const [first] = results?.rcpt_to_errors ?? errors ?? [];
  const message = first && [first.message, first.description].filter(Boolean).join(": ");
  if (first?.code === KEY_IN_USE) return { message, retryable: true };
  if (status !== OVER_QUOTA) return { message, reason: status === 409 ? first?.code : undefined };
  return { message, retryable: true, throttled: true, retryAfterMs: HOUR };
}

function transmissionOf(message: Message, { email, name, replyTo }: Sender): object {
  const { to, stored, subject, text, html } = message;
  const recipients = [{ address: { email: to } }];
  // Tracking would add a pixel, and pass one-time links through SparkPost's redirects.
  const untracked = { click_tracking: false, open_tracking: false, initial_open: false };
  const options = { transactional: !message.oneClickUnsubscribeUrl, ...untracked };
  if (stored) {
    const content = { template_id: stored.template };
    return { recipients, options, content, substitution_data: stored.tags };
  }
  return {
    recipients,
    // Otherwise SparkPost would read the finished mail as a template.
    options: { ...options, perform_substitutions: false },
    content: {
      from: { email, name },
      reply_to: replyTo,
      headers: headersOf(message),
      // That option does not cover the subject, so an invisible joiner parts its braces.
      subject: subject.replace(/\{(?=\{)/g, "{\u2060"),
      text,
      html,
    },
  };
}

export const sendThroughSparkPost: Provider = (env, sender) => {
  const { SPARKPOST_API_KEY, SPARKPOST_URL } = sparkPost.settings(env);
  async function send(message: Message): Promise<void> {
    await callService(sparkPost.name, {
      url: `${SPARKPOST_URL}/api/v1/transmissions`,
      headers: { authorization: SPARKPOST_API_KEY, "idempotency-key": message.id },
      json: transmissionOf(message, sender),
      reply: z.object({ results: z.object({ total_accepted_recipients: z.number() }) }),
      explain,
    }).catch(unlessSent(KEY_USED));
  }
  return { send };
};
