// Phone numbers, email addresses and links, as people type and paste them.
import * as z from "zod";
import { emailAddress } from "../../../platform/text.ts";
import { retyped, visible } from "../../../shared/typography.ts";

const MAX_PHONE_LENGTH = 100;

const PHONE =
  /^(?:\( ?)?\+?[\d\s().\-/]+(?:,? ?\(?(?:x|ext(?:ension|n)?|poste|#|;ext=)[.:]?\s*\d+\)?)?$/i;

/** The number as it was laid out, in ASCII. */
export function readPhone(text: string): string | undefined {
  if (text.length > MAX_PHONE_LENGTH) return undefined;
  const phone = retyped(text)
    // A Japanese keyboard gives its long-vowel mark for the hyphen's key.
    .replace(/[ーｰ·]/g, "-")
    .replace(/^\s*(?:(?:tel|phone|mobile|cell)[.:]+|')/i, "")
    .trim();
  const digits = phone.replace(/\D/g, "").length;
  return PHONE.test(phone) && digits >= 5 && digits <= 20 ? phone : undefined;
}

/** The address in "ana@example.com", "Ana Lee <ana@example.com>" or a `mailto:` link. */
export function readEmail(text: string): string | undefined {
  const typed = retyped(text).trim();
  const address = /^[^<>@]*<([^<>]+)>$/.exec(typed)?.[1] ?? typed;
  return emailAddress.safeParse(address.replace(/^mailto:|[.,;]$/gi, "")).data;
}

const HOST = /^([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+([a-z]{2,63}|xn--[a-z\d-]+)$/;
const webAddress = z.url({ protocol: /^https?$/, hostname: HOST });

/** A user before the host is an email address or a handle, unless it is a repository's own link. */
const IS_NO_PAGE = /^[^/?#]*@|^https?:\/*[^/?#]*@[^/?#]*\/?$/i;

/** The link with its scheme. */
export function readLink(text: string): string | undefined {
  // Past the host, a wide letter or a dash is part of the address.
  const typed = visible(text)
    .replace(/^<(.*)>$/, "$1")
    .replace(/^(?:[^/／]*[/／]{2})?[^/／]*[/／]?/, retyped)
    .replace(/^(https?)(?::\/?|:?\/\/)(?=\w)/i, "$1://")
    .replace(/^(?:https?:)?\/\/(?=https?:\/\/)|^\/\//i, "");
  if (IS_NO_PAGE.test(typed)) return undefined;
  const link = /^[a-z][a-z0-9+-]*:/i.test(typed) ? typed : `https://${typed}`;
  return webAddress.safeParse(link).success ? link : undefined;
}
