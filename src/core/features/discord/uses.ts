import { type UseSource, usesKeys } from "../../kernel/uses/uses.ts";
import { discordSettings } from "./settings.ts";

export const discordUses: UseSource[] = [
  {
    of: "question",
    kind: "discord",
    noun: "members' names for Discord",
    effect: "Without an answer, the name comes from the person's profile.",
    select: ({ event }) =>
      usesKeys(discordSettings.of(event).discordGuildId ? ["firstName", "lastName"] : []),
  },
];
