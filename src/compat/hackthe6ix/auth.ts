import * as z from "zod";
import type { Session, SessionTerms } from "../../core/features/accounts/sessions.ts";
import { beginSignIn } from "../../core/features/identities/flows.ts";
import {
  logOutWithProvider,
  refreshWithProvider,
} from "../../core/features/identities/provider-sessions.ts";
import { identityRefusals } from "../../core/features/identities/refusals.ts";
import { finishSignIn } from "../../core/features/identities/sign-in.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { DAY } from "../../platform/time.ts";
import type { Fields } from "../framework/fields.ts";
import { ownForms } from "./application.ts";
import { rewording, Worded } from "./errors.ts";
import { type ActionCall, type Route, route } from "./route.ts";

const TERMS: SessionTerms = { accessMs: DAY, sessionMs: 30 * DAY };

const showTokens = ({ accessToken, refreshToken }: Session): Fields => ({
  token: accessToken,
  refreshToken,
});

const address = z.string().max(2000).nullish();
const loginSchema = z.object({ redirectTo: address, callbackURL: address });

/** The documented state is JSON with both addresses. The core's own rides in it, and alone is trusted. */
async function login({ ctx, params: { provider = "" }, input }: ActionCall): Promise<Fields> {
  const given = parseInput(loginSchema, input);
  const { ALLOWED_ORIGINS, PUBLIC_URL } = ctx.settings;
  const callbackURL = given.callbackURL || `${ALLOWED_ORIGINS[0] ?? PUBLIC_URL}/callback`;
  const redirectTo = given.redirectTo || undefined;
  const begun = await beginSignIn(ctx, provider, { callbackUrl: callbackURL, redirectTo });
  const url = new URL(begun.url);
  const flow = url.searchParams.get("state");
  url.searchParams.set("state", JSON.stringify({ flow, callbackURL, redirectTo }));
  return { url: url.href };
}

function flowOf(state: string): string {
  try {
    return String(JSON.parse(state).flow);
  } catch {
    throw identityRefusals.invalid_state();
  }
}

export const callbackSchema = z.object({ code: z.string().max(4000), state: z.string().max(8000) });

async function callback({ ctx, params: { provider = "" }, input }: ActionCall): Promise<Fields> {
  const { code, state } = parseInput(callbackSchema, input);
  const terms = { ...TERMS, form: ownForms(ctx.event)[0]?.key };
  const { session, redirectTo } = await rewording(
    () => finishSignIn(ctx, provider, { code, state: flowOf(state) }, terms),
    (refusal) =>
      ["provider_refused", "invalid_state"].includes(refusal.code) &&
      new Worded(refusal, [403, "Invalid code."]),
  );
  return { ...showTokens(session), redirectTo };
}

/** A 401 would set the 2023 site refreshing again, so a bad refresh token is a 400. */
function withRefreshToken<Result>(
  input: Fields,
  use: (refreshToken: string) => Promise<Result>,
): Promise<Result> {
  const { refreshToken } = parseInput(z.object({ refreshToken: z.string().min(1) }), input);
  return rewording(
    () => use(refreshToken),
    (refusal) => refusal.kind === "unauthenticated" && new Worded(refusal, [400, refusal.message]),
  );
}

export const AUTH_ROUTES: Route[] = [
  route("POST", "/auth/:provider/login", "public", login),
  route("POST", "/auth/:provider/callback", "public", callback),
  route("POST", "/auth/:provider/refresh", "public", async ({ ctx, input }) =>
    showTokens(await withRefreshToken(input, (token) => refreshWithProvider(ctx, token, TERMS))),
  ),
  route("POST", "/auth/:provider/logout", "public", async ({ ctx, input }) => {
    const { logoutUrl } = await withRefreshToken(input, (refreshToken) =>
      logOutWithProvider(ctx, { refreshToken }),
    );
    // The sites go to this address whatever it is. Without a provider's page, it is their own root.
    return { logoutRedirectUrl: logoutUrl ?? "/" };
  }),
];
