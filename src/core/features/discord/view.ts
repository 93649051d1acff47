import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { instant } from "../../../platform/time.ts";

/** When a link was last synced could betray a decision, so its owner is not told. */
export const discordLink = {
  discordId: z.string(),
  username: z.string().nullable(),
  method: z.enum(["oauth", "email"]).meta(EXTENSIBLE),
  linkedAt: instant,
};
