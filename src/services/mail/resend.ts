import * as z from "zod";
import { ServiceError } from "../../platform/errors.ts";
import { HOUR } from "../../platform/time.ts";
import { callService, type Explanation } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { fromHeader, headersOf, type Provider } from "./message.ts";

export const resend = defineService({
  name: "Resend",
  purpose: "Sends mail when MAIL_PROVIDER is resend.",
  settings: z.object({ RESEND_API_KEY: z.string(), RESEND_URL: baseUrl("https://api.resend.com") }),
});

const failure = z.object({ name: z.string(), message: z.string() });

function explain(body: unknown): Explanation | undefined {
  const { data } = failure.safeParse(body);
  if (!data) return undefined;
  const { name: reason, message } = data;
  if (reason === "concurrent_idempotent_requests") return { reason, message, retryable: true };
  if (!reason.endsWith("quota_exceeded")) return { reason, message };
  return { reason, message, retryable: true, throttled: true, retryAfterMs: HOUR };
}

/**
 * One call a mail, keyed by its job. The batch endpoint takes one key for a whole batch, and a
 * retry is seldom claimed with the same companions.
 */
export const sendThroughResend: Provider = (env, sender) => {
  const { RESEND_API_KEY, RESEND_URL } = resend.settings(env);
  const from = fromHeader(sender);
  return async (message) => {
    const { id, to, subject, text, html } = message;
    try {
      await callService(resend.name, {
        url: `${RESEND_URL}/emails`,
        headers: { authorization: `Bearer ${RESEND_API_KEY}`, "idempotency-key": id },
        json: {
          from,
          to,
          subject,
          text,
          html,
          reply_to: sender.replyTo,
          headers: headersOf(message),
        },
        reply: z.object({ id: z.string() }),
        explain,
      });
    } catch (error) {
      // An earlier attempt went out, and the wording has changed since.
      const wasSent =
        error instanceof ServiceError && error.failure.reason === "invalid_idempotent_request";
      if (!wasSent) throw error;
    }
  };
};
