import type { Preset } from "../core/events/preset.ts";
import { common } from "../core/forms/common-questions.ts";
import { formSchema } from "../core/forms/definition.ts";

export const open: Preset = {
  name: "open",
  description: "For an open contest: a form that anyone can submit without answering anything.",
  forms: [
    formSchema.parse({
      key: "open",
      name: "Entry",
      adultAge: null,
      lockOnSubmit: false,
      files: { resume: "none", waiver: "none" },
      questions: [common("firstName"), common("lastName")],
    }),
  ],
};
