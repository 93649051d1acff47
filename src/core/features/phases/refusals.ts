import { defineRefusals } from "../../kernel/refusals.ts";

export const phaseRefusals = defineRefusals({
  phase_type_not_found: ["not_found", "There is no such phase type."],
  phase_type_built_in: ["conflict", "A built-in phase type cannot be changed."],
  phase_type_in_use: ["conflict", "A phase uses this type."],
  phase_not_found: ["not_found", "There is no such phase."],
  phases_changed: ["conflict", "The phases changed meanwhile. Try again."],
  participation_not_found: ["not_found", "This person is not in the phase."],
  not_in_phase: ["forbidden", "You have no part in this phase."],
  outside_token_scope: ["forbidden", "This token can only read the phase that it was made for."],
});
