import { defineRefusals } from "../../kernel/refusals.ts";

export const discordRefusals = defineRefusals({
  discord_not_linked: ["not_found", "No such Discord link exists at this event."],
  discord_already_linked: ["conflict", "This person is linked to another Discord account."],
  discord_account_taken: ["conflict", "This Discord account is linked to someone else."],
  discord_not_verifiable: ["not_found", "Nobody who can be verified by email has this address."],
  discord_not_authorized: [
    "conflict",
    "This person has not given access to their Discord account.",
  ],
  discord_entry_not_found: ["not_found", "There is no such entry, or a newer one has replaced it."],
});
