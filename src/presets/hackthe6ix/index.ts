import type { Preset } from "../../core/workflows/events/preset.ts";
import { EXTERNAL_FORM, FORM_2023, FORM_2024 } from "./forms.ts";
import { MAIL } from "./mail.ts";

export const hackthe6ix: Preset = {
  name: "hackthe6ix",
  description: "Hack the 6ix's 2024 form and rubric, its mailing lists, and ranking by team.",
  forms: [FORM_2024, EXTERNAL_FORM],
  settings: { rankBy: "team" },
  ...MAIL,
};

export const hackthe6ix2023: Preset = {
  ...hackthe6ix,
  name: "hackthe6ix-2023",
  description: "The same with Hack the 6ix's 2023 form.",
  forms: [FORM_2023, EXTERNAL_FORM],
};
