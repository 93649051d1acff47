import { defineRefusals } from "../../kernel/refusals.ts";

export const importRefusals = defineRefusals({
  import_not_found: ["not_found", "There is no such import, or it is too old to be changed."],
  import_changed: [
    "conflict",
    "Someone has corrected or undone this import meanwhile. Look again.",
  ],
});
