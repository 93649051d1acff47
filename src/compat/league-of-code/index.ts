import type { Context } from "../../core/kernel/context.ts";
import type { CompatibleApi } from "../framework/api.ts";
import { type Fields, readBodyFields } from "../framework/fields.ts";
import { ACCOUNT_ROUTES } from "./account.ts";
import { ADMIN_ROUTES } from "./admin.ts";
import { failure } from "./errors.ts";
import { MATCH_ROUTES } from "./matches.ts";
import { PARTY_ROUTES } from "./parties.ts";
import type { Route } from "./route.ts";
import { USER_ROUTES } from "./users.ts";

/** The version is that of the spec that is served. */
const info: Route = {
  method: "GET",
  path: "/info",
  access: "public",
  handle: () => Response.json({ api: ["v1"], description: "Hackdesk", version: "0.1.0" }),
};

export const leagueOfCode: CompatibleApi<Context, Fields> = {
  name: "league-of-code",
  singleEvent: false,
  routes: [
    info,
    ...ACCOUNT_ROUTES,
    ...MATCH_ROUTES,
    ...PARTY_ROUTES,
    ...USER_ROUTES,
    ...ADMIN_ROUTES,
  ],

  // Browsers cannot send a body with a GET, so the query string serves too.
  async readInput(exchange) {
    const { page, ...query } = exchange.req.method === "GET" ? exchange.req.query() : {};
    return { ...query, ...(page && { page: Number(page) }), ...(await readBodyFields(exchange)) };
  },

  credential: ({ input: { token } }) => (typeof token === "string" ? token : undefined),

  fail: failure,
};
