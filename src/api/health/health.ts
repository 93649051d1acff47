import { checkReady } from "../../core/features/health/ready.ts";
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
