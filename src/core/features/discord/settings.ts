import * as z from "zod";
import { discordId } from "../../../services/discord.ts";
import { defineSettings } from "../../kernel/event-settings.ts";

export const discordRoleName = z.string().trim().min(1).max(100);

export const discordSettings = defineSettings(
  {
    discordGuildId: discordId.nullable().describe("The id of the event's Discord server."),
    discordRoles: z
      .array(z.strictObject({ role: discordRoleName, id: discordId }))
      .max(50)
      .describe(
        "The server role that goes with each role here. With none, an outside bot decides.",
      ),
  },
  { discordGuildId: null, discordRoles: [] },
);
