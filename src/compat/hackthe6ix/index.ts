import type { EventContext } from "../../core/kernel/context.ts";
import { bearerToken } from "../../http/visitor.ts";
import type { CompatibleApi } from "../framework/api.ts";
import { type Fields, readBodyFields } from "../framework/fields.ts";
import { ADMIN_ROUTES } from "./admin.ts";
import { ADMISSION_ROUTES } from "./admissions.ts";
import { APPLYING_ROUTES } from "./applying.ts";
import { AUTH_ROUTES } from "./auth.ts";
import { DISCORD_ROUTES } from "./discord.ts";
import { DOOR_ROUTES } from "./door.ts";
import { failure } from "./errors.ts";
import { FILE_ROUTES } from "./files.ts";
import { MAIL_ROUTES } from "./mail.ts";
import { OBJECT_ROUTES } from "./objects/routes.ts";
import { REVIEW_ROUTES } from "./review.ts";
import { STATISTICS_ROUTE } from "./statistics.ts";
import { TEAM_ROUTES } from "./teams.ts";

export const hackthe6ix: CompatibleApi<EventContext, Fields> = {
  name: "hackthe6ix",
  singleEvent: true,
  caseInsensitivePaths: true,
  routes: [
    ...AUTH_ROUTES,
    ...OBJECT_ROUTES,
    ...FILE_ROUTES,
    ...APPLYING_ROUTES,
    ...TEAM_ROUTES,
    ...REVIEW_ROUTES,
    ...ADMISSION_ROUTES,
    ...DOOR_ROUTES,
    ...DISCORD_ROUTES,
    ...MAIL_ROUTES,
    ...ADMIN_ROUTES,
    STATISTICS_ROUTE,
  ],

  // The body of a PUT is a file, which its route reads once the caller is known.
  readInput: async (exchange, { method }) =>
    method === "POST" ? readBodyFields(exchange) : exchange.req.query(),

  credential({ exchange, input: { token } }, { method }) {
    const { req } = exchange;
    const inBody = method === "POST" && typeof token === "string" ? token : undefined;
    return (
      req.header("x-access-token") || bearerToken(exchange) || req.header("x-api-token") || inBody
    );
  },

  fail: failure,
};
