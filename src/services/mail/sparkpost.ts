import * as z from "zod";
import { HOUR } from "../../platform/time.ts";
import { callService, type Explanation } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { headersOf, type Message, type Provider, type Sender } from "./message.ts";

export const sparkPost = defineService({
  name: "SparkPost",
  purpose: "Sends mail when MAIL_PROVIDER is sparkpost.",
  settings: z.object({
    SPARKPOST_API_KEY: z.string(),
    SPARKPOST_URL: baseUrl("https://api.sparkpost.com"),
  }),
});

const OVER_QUOTA = 420;

const problems = z.array(z.object({ message: z.string(), description: z.string().optional() }));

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
  if (status !== OVER_QUOTA) return { message };
  return { message, retryable: true, throttled: true, retryAfterMs: HOUR };
}

function contentOf(message: Message, { email, name, replyTo }: Sender): object {
  const { stored, subject, text, html } = message;
  if (stored) return { content: { template_id: stored.template }, substitution_data: stored.tags };
  // SparkPost reads inline content as a template, so the finished mail goes in as data.
  return {
    content: {
      from: { email, name },
      reply_to: replyTo,
      headers: headersOf(message),
      subject: "{{{mailSubject}}}",
      text: "{{{mailText}}}",
      html: "{{{mailHtml}}}",
    },
    substitution_data: { mailSubject: subject, mailText: text, mailHtml: html },
  };
}

export const sendThroughSparkPost: Provider = (env, sender) => {
  const { SPARKPOST_API_KEY, SPARKPOST_URL } = sparkPost.settings(env);
  return async (message) => {
    await callService(sparkPost.name, {
      url: `${SPARKPOST_URL}/api/v1/transmissions`,
      headers: { authorization: SPARKPOST_API_KEY },
      json: {
        ...contentOf(message, sender),
        recipients: [{ address: { email: message.to } }],
        // Tracking would pass one-time links through SparkPost's redirects.
        options: { transactional: !message.oneClickUnsubscribeUrl, click_tracking: false },
      },
      reply: z.object({ results: z.object({ total_accepted_recipients: z.number() }) }),
      explain,
    });
  };
};
