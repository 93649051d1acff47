import { signInByGoogleIdToken } from "../../core/features/identities/sign-in.ts";
import { listSubscribers, subscribe } from "../../core/features/interest-list/list.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { DAY } from "../../platform/time.ts";
import type { CompatibleApi } from "../framework/api.ts";
import { email, readRequired, text } from "./arguments.ts";
import { failure, LOGIN_PATH } from "./errors.ts";
import { PEOPLE_ROUTES, verifySettings } from "./people.ts";
import { ok, type Route } from "./route.ts";

const login: Route = {
  method: "POST",
  path: LOGIN_PATH,
  access: "public",
  async handle({ ctx, exchange }) {
    const idToken = await readRequired(exchange, "token", text);
    const { accessToken } = await signInByGoogleIdToken(
      ctx,
      { idToken, staffOnly: true },
      {
        accessMs: DAY,
        claims: (account) => ({ email: account.email, expiration: ctx.now + DAY, is_lah: true }),
      },
    );
    return Response.json({ jwt: accessToken });
  },
};

const SUBSCRIBERS_PER_TRIP = 50_000;

const EMAIL_LIST_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/email_list/v1/subscribe",
    access: "public",
    async handle({ ctx, exchange }) {
      await subscribe(ctx, await readRequired(exchange, "email", email), { welcome: false });
      return ok();
    },
  },
  {
    method: "GET",
    path: "/email_list/v1/subscriptions",
    access: [all("mail:send"), all("registrations:read")],
    async handle({ ctx }) {
      const pages: string[][] = [];
      let cursor: string | undefined;
      do {
        const page = await listSubscribers(ctx, { cursor, limit: SUBSCRIBERS_PER_TRIP });
        pages.push(page.items.map((subscriber) => subscriber.email));
        cursor = page.nextCursor ?? undefined;
      } while (cursor);
      return Response.json(pages.flat());
    },
  },
];

export const losAltos: CompatibleApi<EventContext, undefined> = {
  name: "los-altos",
  singleEvent: true,
  settings: () => verifySettings,
  routes: [login, ...EMAIL_LIST_ROUTES, ...PEOPLE_ROUTES],
  readInput: async () => undefined,
  credential: () => undefined,
  fail: failure,
};
