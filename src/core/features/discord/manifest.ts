import type { Manifest } from "../../kernel/manifest.ts";
import { jobWorker } from "../../kernel/outbox/workers.ts";
import { DISCORD_JOB } from "../../model/notify/discord.ts";
import { forgetOldEntries } from "./bot-queue.ts";
import { authorizeServerChange, resyncServerStep, syncChangedMembers } from "./changes.ts";
import { keepFlagsRegistered } from "./linked-roles.ts";
import { discordData } from "./personal-data.ts";
import { discordRefusals } from "./refusals.ts";
import { discordSettings } from "./settings.ts";
import { syncDiscord } from "./sync.ts";
import { discordUses } from "./uses.ts";

export const discordManifest = {
  name: "discord",
  refusals: discordRefusals,
  settings: discordSettings,
  uses: discordUses,
  personalData: discordData,
  authorizeEventChange: authorizeServerChange,
  eventChangeStep: resyncServerStep,
  onRegistrationChange: syncChangedMembers,
  jobs: [jobWorker(DISCORD_JOB, syncDiscord)],
  schedule: { hourly: { forgetOldEntries, keepFlagsRegistered } },
} satisfies Manifest;
