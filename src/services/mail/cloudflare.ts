import * as z from "zod";
import { ServiceError } from "../../platform/errors.ts";
import { HOUR } from "../../platform/time.ts";
import { defineService } from "../service.ts";
import { headersOf, type Message, type Provider } from "./message.ts";

export const cloudflareEmail = defineService({
  name: "Cloudflare Email",
  purpose: "Sends mail when MAIL_PROVIDER is cloudflare.",
  settings: z.object({
    EMAIL: z.custom<SendEmail>(
      (binding) => typeof (binding as Partial<SendEmail> | undefined)?.send === "function",
      "must be a send_email binding",
    ),
  }),
});

const coded = z.object({ code: z.string() });

/** Only the code is passed on: the binding's message may quote the mail. */
function failureOf(error: unknown): ServiceError {
  const reason = coded.safeParse(error).data?.code;
  const isDaily = reason === "E_DAILY_LIMIT_EXCEEDED";
  const throttled = isDaily || reason === "E_RATE_LIMIT_EXCEEDED";
  return new ServiceError(cloudflareEmail.name, reason ?? "failed without a code", {
    reason,
    throttled,
    retryable: throttled || reason === undefined || reason.includes("INTERNAL"),
    retryAfterMs: isDaily ? HOUR : undefined,
  });
}

export const sendThroughCloudflare: Provider = (env, { email, name, replyTo }) => {
  const { EMAIL } = cloudflareEmail.settings(env);
  const from = name ? { email, name } : email;
  async function send(message: Message): Promise<void> {
    const { to, subject, text, html } = message;
    try {
      await EMAIL.send({ from, to, subject, text, html, replyTo, headers: headersOf(message) });
    } catch (error) {
      throw failureOf(error);
    }
  }
  return { send };
};
