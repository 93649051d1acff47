import * as z from "zod";
import { ServiceError } from "../../platform/errors.ts";
import { HOUR, SECOND } from "../../platform/time.ts";
import { callService, type Explanation } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { fromHeader, headersOf, type Message, type Provider, unlessSent } from "./message.ts";

export const resend = defineService({
  name: "Resend",
  purpose: "Sends mail when MAIL_PROVIDER is resend.",
  settings: z.object({ RESEND_API_KEY: z.string(), RESEND_URL: baseUrl("https://api.resend.com") }),
});

const KEY_USED = "invalid_idempotent_request";

const failure = z.object({ name: z.string(), message: z.string() });

const batchReply = z.object({
  data: z.array(z.unknown()),
  errors: z.array(z.object({ index: z.int(), message: z.string() })).nullish(),
});

function explain(body: unknown): Explanation | undefined {
  const { data } = failure.safeParse(body);
  if (!data) return undefined;
  const { name: reason, message } = data;
  if (reason === "concurrent_idempotent_requests") return { reason, message, retryable: true };
  if (!reason.endsWith("quota_exceeded")) return { reason, message };
  return { reason, message, retryable: true, throttled: true, retryAfterMs: HOUR };
}

export const sendThroughResend: Provider = (env, sender) => {
  const { RESEND_API_KEY, RESEND_URL } = resend.settings(env);
  const authorization = `Bearer ${RESEND_API_KEY}`;
  const mailOf = (message: Message): object => ({
    from: fromHeader(sender),
    to: message.to,
    subject: message.subject,
    text: message.text,
    html: message.html,
    reply_to: sender.replyTo,
    // The id also keeps Gmail from folding mails with one subject into a thread.
    headers: { ...headersOf(message), "X-Entity-Ref-ID": message.id },
  });
  return {
    async send(message) {
      await callService(resend.name, {
        url: `${RESEND_URL}/emails`,
        headers: { authorization, "idempotency-key": message.id },
        json: mailOf(message),
        reply: z.object({ id: z.string() }),
        explain,
      }).catch(unlessSent(KEY_USED));
    },

    async sendBatch(key, messages) {
      const reply = await callService(resend.name, {
        url: `${RESEND_URL}/emails/batch`,
        // Otherwise one bad address would fail them all.
        headers: { authorization, "idempotency-key": key, "x-batch-validation": "permissive" },
        json: messages.map(mailOf),
        reply: batchReply,
        explain,
        timeoutMs: 30 * SECOND,
      }).catch(unlessSent(KEY_USED));
      return new Map(
        (reply?.errors ?? []).map(({ index, message }) => [
          messages[index]?.id ?? "",
          new ServiceError(resend.name, `refused it: ${message.slice(0, 300)}`, {
            retryable: false,
          }),
        ]),
      );
    },
  };
};
