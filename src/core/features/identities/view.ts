import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";

export const linkedIdentitySchema = z
  .object({
    id: idSchema,
    provider: z.string(),
    subject: z.string().describe("The provider's own id for you."),
    email: z.string().nullable(),
    createdAt: instant,
    usedAt: instant,
  })
  .meta({ id: "LinkedIdentity" });
