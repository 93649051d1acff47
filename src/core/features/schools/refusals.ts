import { defineRefusals } from "../../kernel/refusals.ts";

export const schoolRefusals = defineRefusals({
  school_already_merged: ["conflict", "The deployment's list has already merged this name."],
});
