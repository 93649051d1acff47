import type { Runtime } from "../../platform/runtime.ts";
import { isTrustedOrigin } from "../../platform/settings.ts";
import { invalidField } from "./refusals.ts";

const LONGEST_TARGET = 2000;

/** The URL that a browser may be sent to: a path of this site, or a page of a trusted origin. */
export function trustedTarget(
  { settings }: Runtime,
  field: string,
  target: string,
  { absolute = false } = {},
): URL {
  const url = absolute ? URL.parse(target) : URL.parse(target, settings.PUBLIC_URL);
  const isWeb = url !== null && /^https?:$/.test(url.protocol) && target.length <= LONGEST_TARGET;
  if (isWeb && isTrustedOrigin(settings, url.origin)) return url;
  throw invalidField(field, "Must be a page of this site or of ALLOWED_ORIGINS.", "untrusted");
}
