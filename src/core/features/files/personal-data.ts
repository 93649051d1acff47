import type { PersonalData } from "../../kernel/personal-data.ts";
import { discardFilesStep } from "./discard.ts";

export const fileData: PersonalData = {
  erase: (ctx, { rows }) => discardFilesStep(ctx, rows),
  // Each exported registration names its files.
  export: {},
};
