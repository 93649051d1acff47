import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { SettingsError } from "../../platform/settings.ts";
import { emailAddress } from "../../platform/text.ts";
import { defineService, type Inspectable } from "../service.ts";
import { cloudflareEmail, sendThroughCloudflare } from "./cloudflare.ts";
import { mailtrain, sendThroughMailtrain } from "./mailtrain.ts";
import type { Mailer } from "./message.ts";
import { mailQuota } from "./quota.ts";
import { resend, sendThroughResend } from "./resend.ts";
import { sendThroughSes, ses } from "./ses.ts";
import { sendThroughSparkPost, sparkPost } from "./sparkpost.ts";

const PROVIDERS = {
  cloudflare: sendThroughCloudflare,
  resend: sendThroughResend,
  ses: sendThroughSes,
  sparkpost: sendThroughSparkPost,
  mailtrain: sendThroughMailtrain,
};

const mail = defineService({
  name: "Mail",
  purpose: "Sends sign-in links, decisions and all other mail.",
  settings: z.object({
    MAIL_PROVIDER: z.enum(Object.keys(PROVIDERS) as (keyof typeof PROVIDERS)[]),
    MAIL_FROM: emailAddress,
    MAIL_FROM_NAME: z.string().optional(),
    MAIL_REPLY_TO: emailAddress.optional(),
  }),
});

export function hasMailProvider(env: Env): boolean {
  return Boolean(env.MAIL_PROVIDER);
}

/** Throws a `SettingsError` unless a provider is both chosen and set up. */
export function connectToProvider(env: Env): Mailer {
  const { MAIL_PROVIDER, MAIL_FROM, MAIL_FROM_NAME, MAIL_REPLY_TO } = mail.settings(env);
  const sender = { email: MAIL_FROM, name: MAIL_FROM_NAME, replyTo: MAIL_REPLY_TO };
  return PROVIDERS[MAIL_PROVIDER](env, sender);
}

/** Mail is ready only once the provider that it names is. */
const mailWithItsProvider: Inspectable = {
  status(env) {
    const status = mail.status(env);
    try {
      if (status.state === "ready") connectToProvider(env);
      return status;
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      return { ...status, state: "incomplete", problems: error.problems };
    }
  },
};

export const MAIL_SERVICES = [
  mailWithItsProvider,
  mailQuota,
  cloudflareEmail,
  resend,
  ses,
  sparkPost,
  mailtrain,
];
