import * as z from "zod";
import * as statuses from "../../core/features/health/services.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { route } from "../framework/route.ts";

const serviceSchema = z
  .object({
    name: z.string(),
    purpose: z.string(),
    state: z.enum(["off", "incomplete", "ready"]),
    settings: z.array(z.object({ name: z.string(), required: z.boolean(), present: z.boolean() })),
    problems: z.array(z.string()),
  })
  .meta({ id: "Service" });

export const listServices = route({
  method: "GET",
  path: "/api/v1/services",
  summary: "See which outside services are set up",
  description: "It gives the names of settings, never their values, and calls no service.",
  access: [all("integrations:manage")],
  reply: z.object({ items: z.array(serviceSchema) }),
  handle: ({ ctx }) => ({ items: statuses.listServices(ctx) }),
});
