import * as z from "zod";
import { all } from "../../core/kernel/rights/grants.ts";
import { thingSchema, useSchema } from "../../core/kernel/uses/uses.ts";
import { findUses } from "../../core/workflows/uses/uses.ts";
import { route } from "../framework/route.ts";

export const listUses = route({
  method: "GET",
  path: "/api/v1/events/{event}/uses",
  summary: "List what uses a question, choice, category, saved filter, template or checkpoint",
  description: "It needs the right to change that kind of thing.",
  access: [all("events:manage"), all("registrations:write"), all("mail:send"), all("door:manage")],
  query: thingSchema,
  reply: z.object({ items: z.array(useSchema) }),
  handle: async ({ ctx, query }) => ({ items: await findUses(ctx, [query]) }),
});
