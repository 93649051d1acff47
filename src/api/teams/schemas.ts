import * as z from "zod";
import { seenVersion, shownVersion } from "../../core/kernel/versions.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";

export const teamSchema = z
  .object({
    id: idSchema,
    name: z.string().describe("Never blank: a team that was given none has one made from its id."),
    code: z.string().optional().describe("For members, and for staff who may change teams."),
    open: z.boolean(),
    leaderId: idSchema,
    members: z.array(
      z.object({
        id: idSchema.describe("Their registration."),
        name: z.string(),
        absent: z
          .boolean()
          .optional()
          .describe("True if they are not coming. Only teammates who are coming see it."),
      }),
    ),
    version: shownVersion,
    createdAt: instant,
  })
  .meta({ id: "Team" });

export const newTeam = z.strictObject({
  name: z.string().trim().max(100).optional(),
  open: z.boolean().optional().describe("Lists the team, with its code, for people seeking one."),
});

export const teamChanges = newTeam.extend({ leaderId: idSchema.optional(), version: seenVersion });
