import type { EventContext } from "../../core/kernel/context.ts";
import { bearerToken, cookieCredential } from "../../http/visitor.ts";
import type { CompatibleApi } from "../framework/api.ts";
import { ACCOUNT_ROUTES } from "./accounts.ts";
import { AUTH_ROUTES, COOKIE } from "./auth.ts";
import { failure } from "./errors.ts";
import { HACKER_ROUTES } from "./hackers.ts";
import { ROLE_ROUTES } from "./roles.ts";
import { SEARCH_ROUTES } from "./search.ts";
import { SPONSOR_ROUTES } from "./sponsors.ts";

export const hackerApi: CompatibleApi<EventContext, undefined> = {
  name: "hackerapi",
  singleEvent: true,
  routes: [
    ...AUTH_ROUTES,
    ...ACCOUNT_ROUTES,
    ...HACKER_ROUTES,
    ...SPONSOR_ROUTES,
    ...ROLE_ROUTES,
    ...SEARCH_ROUTES,
  ],
  readInput: async () => undefined,
  credential: ({ exchange }) => bearerToken(exchange) ?? cookieCredential(exchange, COOKIE),
  fail: failure,
};
