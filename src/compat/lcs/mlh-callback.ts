import * as z from "zod";
import { signInByBareCode } from "../../core/features/identities/sign-in.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { trustedTarget } from "../../core/kernel/redirects.ts";
import { parseInput, Refusal } from "../../core/kernel/refusals.ts";
import type { RefusalCode } from "../../core/manifests.ts";
import type { Exchange } from "../../http/exchange.ts";
import { FORM, type LcsRoute, text } from "./route.ts";
import { credentialsOf, TERMS } from "./sign-in.ts";
import { MLH } from "./user.ts";

/** MyMLH did its part, and it is the login that failed. The site hears of these. */
const LOGIN_FAILURES: readonly RefusalCode[] = [
  "email_not_vouched",
  "account_banned",
  "provider_gave_no_email",
];

const querySchema = z.object({ code: text.max(2000), redir: text.max(2000).default("/") });

/** The address that the site's link gave MyMLH, which is this one less what MyMLH added. */
function callbackUrlOf({ settings }: EventContext, { req }: Exchange): string {
  const { pathname, search } = new URL(req.url);
  const kept = search
    .slice(1)
    .split("&")
    .filter((pair) => !/^(code|state)=/.test(pair));
  return settings.PUBLIC_URL + pathname + (kept.length > 0 ? `?${kept.join("&")}` : "");
}

function redirect(
  target: string,
  parameter: string,
  headers: Record<string, string> = {},
): Response {
  const joint = /[?&#]$/.test(target) ? "" : target.includes("?") ? "&" : "?";
  return new Response(null, {
    status: 301,
    headers: { ...headers, Location: target + joint + parameter },
  });
}

export const mlhCallback: LcsRoute = {
  method: "GET",
  path: "/mlhcallback",
  access: "public",
  async handle({ ctx, input, exchange }) {
    const { code, redir } = parseInput(querySchema, input);
    const target = trustedTarget(ctx, "redir", redir).href;
    try {
      const grant = { code, callbackUrl: callbackUrlOf(ctx, exchange) };
      const session = await signInByBareCode(ctx, MLH, grant, { ...TERMS, form: FORM });
      const authdata = `authdata=${encodeURIComponent(JSON.stringify(credentialsOf(session)))}`;
      // The cookie is for the site's script to read. No API accepts it.
      return redirect(target, authdata, {
        "Set-Cookie": `${authdata}; Path=/; Max-Age=300; Secure; SameSite=Lax`,
      });
    } catch (error) {
      if (!(error instanceof Refusal) || !LOGIN_FAILURES.includes(error.code)) throw error;
      return redirect(target, `error=${encodeURIComponent(error.message)}`);
    }
  },
};
