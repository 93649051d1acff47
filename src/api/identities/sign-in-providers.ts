import { getCookie, setCookie } from "hono/cookie";
import * as z from "zod";
import * as flows from "../../core/features/identities/flows.ts";
import { linkByFlow } from "../../core/features/identities/linking.ts";
import { logOutWithProvider } from "../../core/features/identities/provider-sessions.ts";
import * as signingIn from "../../core/features/identities/sign-in.ts";
import { randomSecret } from "../../platform/secrets.ts";
import { SECOND } from "../../platform/time.ts";
import { route } from "../framework/route.ts";
import {
  callbackBody,
  callbackQuery,
  ownCallbackUrl,
  PROVIDERS_PATH,
  redirectAfter,
  target,
} from "../shared/browser-flow.ts";
import {
  checkCookieOrigin,
  clearSessionCookie,
  cookieChoice,
  handOver,
  NATIVE_TERMS,
  tokensSchema,
} from "../shared/session-reply.ts";

const BROWSER_COOKIE = "hackdesk_browser";

const browserKey = z
  .string()
  .min(16)
  .max(200)
  .optional()
  .describe("A secret that your site keeps for this visitor. Send the same to both calls.");

const providerSchema = z
  .object({
    name: z.string(),
    label: z.string(),
    url: z.string().describe("A link that signs a browser in. It takes `?redirectTo=`."),
  })
  .meta({ id: "SignInProvider" });

export const listSignInProviders = route({
  method: "GET",
  path: "/api/v1/auth/providers",
  summary: "List the sign-in providers",
  access: "public",
  reply: z.object({ items: z.array(providerSchema) }),
  handle: ({ ctx }) => ({
    items: flows.listProviders(ctx).map((provider) => ({
      ...provider,
      url: `${ctx.settings.PUBLIC_URL}${PROVIDERS_PATH}/${provider.name}/start`,
    })),
  }),
});

export const goToProvider = route({
  method: "GET",
  path: "/api/v1/auth/providers/{provider}/start",
  summary: "Send a browser to a provider",
  description: "Link to it. The browser ends up at `redirectTo` with the session cookie.",
  access: "public",
  query: z.strictObject({ redirectTo: target.default("/") }),
  status: 302,
  reply: [],
  async handle({ ctx, params, query, exchange }) {
    // Kept where there is one, so that sign-ins in two tabs do not undo each other.
    const key = getCookie(exchange, BROWSER_COOKIE) || randomSecret();
    const { url } = await flows.beginSignIn(ctx, params.provider, {
      ...query,
      callbackUrl: ownCallbackUrl(ctx, params.provider),
      browserKey: key,
    });
    setCookie(exchange, BROWSER_COOKIE, key, {
      path: PROVIDERS_PATH,
      httpOnly: true,
      secure: ctx.settings.PUBLIC_URL.startsWith("https:"),
      sameSite: "Lax",
      maxAge: flows.FLOW_LASTS / SECOND,
    });
    return exchange.redirect(url);
  },
});

export const returnFromProvider = route({
  method: "GET",
  path: "/api/v1/auth/providers/{provider}/callback",
  summary: "Where a provider sends the browser back to",
  description: "A failure redirects too, with the refusal's code as `?error=`.",
  access: "public",
  query: callbackQuery,
  status: 302,
  reply: [],
  handle: ({ ctx, params, query, exchange }) =>
    redirectAfter(exchange, "/sign-in", async (destination) => {
      const browserKey = getCookie(exchange, BROWSER_COOKIE) ?? "";
      const flow = await flows.takeFlow(ctx, params.provider, { ...query, browserKey });
      const next = flow.redirectTo ?? "/";
      const isConsole = !flow.links && next.startsWith("/");
      destination.success = next;
      destination.failure = isConsole ? `/sign-in?${new URLSearchParams({ next })}` : next;
      if (flow.links) return linkByFlow(ctx, flow);
      const session = await signingIn.signInByFlow(ctx, flow, NATIVE_TERMS);
      return handOver({ ctx, exchange, body: { cookie: true } }, session);
    }),
});

export const beginProviderSignIn = route({
  method: "POST",
  path: "/api/v1/auth/providers/{provider}/flows",
  summary: "Begin a sign-in that comes back to your own page",
  access: "public",
  body: z.strictObject({ callbackUrl: target, redirectTo: target.optional(), browserKey }),
  status: 201,
  reply: z.object({ url: z.string() }),
  handle: ({ ctx, params, body }) => flows.beginSignIn(ctx, params.provider, body),
});

export const finishProviderSignIn = route({
  method: "POST",
  path: "/api/v1/auth/providers/{provider}/sessions",
  summary: "Sign in with the code that your page was sent",
  access: "public",
  body: callbackBody.extend({ browserKey, ...cookieChoice }),
  reply: z.object({ ...tokensSchema.shape, redirectTo: z.string().nullable() }),
  async handle(call) {
    const { ctx, params, body } = call;
    checkCookieOrigin(call);
    const done = await signingIn.finishSignIn(ctx, params.provider, body, NATIVE_TERMS);
    return { ...(await handOver(call, done.session)), redirectTo: done.redirectTo ?? null };
  },
});

export const signInWithGoogleIdToken = route({
  method: "POST",
  path: "/api/v1/auth/google-id-token",
  summary: "Sign in with a Google ID token",
  access: "public",
  body: z.strictObject({
    idToken: z.string().max(8000),
    nonce: z.string().max(500).optional().describe("The token must carry it."),
    ...cookieChoice,
  }),
  reply: tokensSchema,
  async handle(call) {
    checkCookieOrigin(call);
    return handOver(call, await signingIn.signInByGoogleIdToken(call.ctx, call.body, NATIVE_TERMS));
  },
});

export const logOutAtProvider = route({
  method: "POST",
  path: "/api/v1/auth/providers/logout",
  summary: "Log out, here and at the provider",
  description: "It ends any session. Send the browser to `logoutUrl` if there is one.",
  access: "session",
  body: z.strictObject({ redirectTo: target.optional() }),
  reply: z.object({ logoutUrl: z.string().nullable() }),
  async handle({ ctx, body, exchange }) {
    const left = await logOutWithProvider(ctx, body);
    clearSessionCookie(exchange);
    return left;
  },
});
