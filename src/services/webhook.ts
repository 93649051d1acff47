// Sends a message as Standard Webhooks (standardwebhooks.com) describes.
import { createHmac, randomBytes } from "node:crypto";
import { ServiceError } from "../platform/errors.ts";
import { HOUR, SECOND } from "../platform/time.ts";
import { fetchFromService, retryAfterOf } from "./http.ts";

const SERVICE = "The webhook's receiver";
const SECRET_PREFIX = "whsec_";
const TIME_OUT = 15 * SECOND;
const LONGEST_WAIT = 6 * HOUR;

/** The receiver's way to say that it wants no more. */
export const GONE = 410;

export const newWebhookSecret = (): string => SECRET_PREFIX + randomBytes(32).toString("base64");

function signature(secret: string, signed: string): string {
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), "base64");
  return `v1,${createHmac("sha256", key).update(signed).digest("base64")}`;
}

export interface Receiver {
  url: string;
  /** Each signs the message, so that the receiver may know any one of them. */
  secrets: readonly string[];
}

/** Gives the status of a 2xx. Anything else fails, a redirect too. The reply's body is never read. */
export async function postWebhook(
  { url, secrets }: Receiver,
  id: string,
  message: object,
): Promise<number> {
  const body = JSON.stringify(message);
  const timestamp = String(Math.floor(Date.now() / SECOND));
  const signed = `${id}.${timestamp}.${body}`;
  const response = await fetchFromService(
    SERVICE,
    url,
    {
      method: "POST",
      body,
      headers: {
        "content-type": "application/json",
        "webhook-id": id,
        "webhook-timestamp": timestamp,
        "webhook-signature": secrets.map((secret) => signature(secret, signed)).join(" "),
      },
    },
    TIME_OUT,
  );
  await response.body?.cancel();
  const { ok, status } = response;
  if (ok) return status;
  // A 429 costs an attempt like any failure, or a receiver could keep a job alive for ever.
  throw new ServiceError(SERVICE, `answered ${status}`, {
    status,
    retryable: status !== GONE,
    retryAfterMs: Math.min(retryAfterOf(response) ?? 0, LONGEST_WAIT),
  });
}
