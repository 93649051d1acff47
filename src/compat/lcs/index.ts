import type { EventContext } from "../../core/kernel/context.ts";
import type { CompatibleApi } from "../framework/api.ts";
import { type Fields, readBodyFields } from "../framework/fields.ts";
import { dayOfEvents, dayOfSlack, reimburse, slackDm } from "./day-of.ts";
import { attendEvent, linkQr } from "./door.ts";
import { fail } from "./errors.ts";
import { fileRoute } from "./files.ts";
import { consume, createMagicLink, linkSettings } from "./magic-links.ts";
import { sendEmails } from "./mail.ts";
import { mlhCallback } from "./mlh-callback.ts";
import { read } from "./read.ts";
import { authorize, create, validate } from "./sign-in.ts";
import { update } from "./update.ts";

export const lcs: CompatibleApi<EventContext, Fields> = {
  name: "lcs",
  singleEvent: true,
  prefixes: ["/dev", "/prod"],
  settings: linkSettings,
  routes: [
    ...[authorize, create, mlhCallback, validate, createMagicLink, consume],
    ...[read, update, sendEmails, fileRoute("resume"), fileRoute("waiver")],
    ...[attendEvent, linkQr, dayOfEvents, dayOfSlack, slackDm, reimburse],
  ],
  readInput: async (exchange, { method }) =>
    method === "GET" ? exchange.req.query() : readBodyFields(exchange),
  credential: ({ input }) =>
    [input.token, input.auth].find(
      (given): given is string => typeof given === "string" && given !== "",
    ),
  fail,
};
