import type { Env } from "../../platform/bindings.ts";
import { ServiceError } from "../../platform/errors.ts";

export interface Message {
  /** The same on every attempt. */
  id: string;
  to: string;
  subject: string;
  text: string;
  html: string;
  /** Only mail that people may opt out of has one. */
  oneClickUnsubscribeUrl?: string | undefined;
  /** A template kept at the provider. Those that keep none send `html` and `text`. */
  stored?: { template: string; tags: Readonly<Record<string, string>> } | undefined;
}

export interface Sender {
  email: string;
  name?: string | undefined;
  replyTo?: string | undefined;
}

/** Gives the error of each message that the provider refused, by id. It accepted the others. */
export type SendBatch = (
  key: string,
  messages: readonly Message[],
) => Promise<Map<string, unknown>>;

export interface Mailer {
  /** Resolves once the provider has accepted the message. */
  send(message: Message): Promise<void>;
  /** Only where one call takes many, drops a repeat of its key, and says which ones it refused. */
  sendBatch?: SendBatch;
}

/** Throws a `SettingsError` where the provider is not set up. */
export type Provider = (env: Env, sender: Sender) => Mailer;

/** A provider refuses with `reason` where an earlier attempt went out, and the wording has changed. */
export function unlessSent(reason: string): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof ServiceError && error.failure.reason === reason) return undefined;
    throw error;
  };
}

/** The headers of RFC 8058. */
export function headersOf({ oneClickUnsubscribeUrl: url }: Message): Record<string, string> {
  if (!url) return {};
  return { "List-Unsubscribe": `<${url}>`, "List-Unsubscribe-Post": "List-Unsubscribe=One-Click" };
}

/** `"Name" <address>`, with a name beyond ASCII encoded as RFC 2047 says. */
export function fromHeader({ email, name }: Sender): string {
  if (!name) return email;
  const isAscii = /^[ -~]*$/.test(name);
  const shown = isAscii
    ? JSON.stringify(name)
    : `=?UTF-8?B?${Buffer.from(name).toString("base64")}?=`;
  return `${shown} <${email}>`;
}
