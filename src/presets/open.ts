import { common } from "../core/model/forms/common-questions.ts";
import { formSchema } from "../core/model/forms/definition.ts";
import type { Preset } from "../core/workflows/events/preset.ts";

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
