import type { Runtime } from "../../../platform/runtime.ts";

// These judge a host as URL parsing leaves it: in lower case, and an IP address in its one spelling.
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const IP_ADDRESS = /^(\[.*\]|[\d.]+)$/;
const PRIVATE_NAME =
  /^[^.]*$|\.(localhost|localdomain|local|internal|intranet|private|lan|home|corp|arpa|onion)$/;

/** Why a webhook may not go to this address, if it may not. */
export function addressFault(
  { isLocal }: Pick<Runtime, "isLocal">,
  address: string,
): string | undefined {
  const url = URL.parse(address);
  if (!url) return "Must be a URL.";
  if (url.username || url.password) return "Must hold no user name or password.";
  const host = url.hostname.replace(/\.+$/, "");
  if (isLocal && LOOPBACK.test(host) && /^https?:$/.test(url.protocol)) return undefined;
  if (url.protocol !== "https:") return "Must start with https://.";
  if (IP_ADDRESS.test(host)) return "Must have a public host name, not an IP address.";
  return PRIVATE_NAME.test(host) ? "Must have a public host name." : undefined;
}
