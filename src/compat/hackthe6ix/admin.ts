import * as z from "zod";
import { createApiToken } from "../../core/features/access/api-tokens.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { asName } from "./casts.ts";
import { action, adminRoute, type Route } from "./route.ts";

const tokenSchema = z.object({ groups: z.array(asName), description: z.string().nullish() });

export const ADMIN_ROUTES: Route[] = [
  action("POST", "createAPIToken", [all("tokens:manage")], async ({ ctx, input }) => {
    const { groups, description } = parseInput(tokenSchema, input);
    const { token } = await createApiToken(ctx, {
      name: description || "API token",
      roles: groups,
    });
    // The original gives `{token}`, and its documentation `[{token}]`. This reads as either.
    return { token, 0: { token } };
  }),
  // Deadlines are read from the event itself, so there is nothing to migrate.
  adminRoute("/api/action/initializeSettingsMapper", () => "ok"),
];
