import * as z from "zod";
import { CHECK_STATES } from "../../core/features/health/background.ts";
import { checkReady } from "../../core/features/health/ready.ts";
import * as selfCheck from "../../core/features/health/self-check.ts";
import { route } from "../framework/route.ts";

export const checkLiveness = route({
  method: "GET",
  path: "/health/live",
  summary: "Check that the Worker runs",
  access: "public",
  handle: () => undefined,
});

export const checkReadiness = route({
  method: "GET",
  path: "/health/ready",
  summary: "Check that the database answers",
  access: "public",
  handle: ({ ctx }) => checkReady(ctx),
});

const state = z.enum(CHECK_STATES);

export const runSelfCheck = route({
  method: "POST",
  path: "/health/self-check",
  summary: "Try the guards, the seat limit, the stores, the queue and cron",
  description:
    "`hackdesk doctor` calls this, with a token that it signs with `HACKDESK_SECRET`. " +
    "While a check is `waiting`, send the same token again.",
  access: "public",
  body: z.strictObject({ token: z.string().max(1024) }),
  reply: z.object({
    publicUrl: z.string(),
    checks: z.object({
      guards: state,
      seatLimit: state,
      kv: state,
      files: state,
      queue: state,
      cron: state,
    }),
  }),
  handle: ({ ctx, body }) => selfCheck.runSelfCheck(ctx, body.token),
});
