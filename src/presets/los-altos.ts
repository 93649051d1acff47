import { common } from "../core/model/forms/common-questions.ts";
import { formSchema } from "../core/model/forms/definition.ts";
import type { Preset } from "../core/workflows/events/preset.ts";

const required = { submit: { required: true } };
const ofMinors = { ...required, askIf: { question: "age", is: "below" as const, value: 18 } };
/** The original takes any text as a phone number. */
const anyText = { type: "text" as const };

const attendee = formSchema.parse({
  key: "los-altos",
  name: "High-school sign-up",
  withoutSignIn: true,
  files: { resume: "none" },
  questions: [
    common("firstName", required),
    common("lastName", required),
    common("age", { ...required, save: { min: 0, max: 150 } }),
    common("school", required),
    { ...required, key: "schoolGrade", label: "Grade", type: "integer", save: { min: 0, max: 99 } },
    common("phone", { ...required, ...anyText }),
    common("gender", required),
    common("ethnicity"),
    common("shirtSize", { ...required, choices: ["S", "M", "L", "XL"] }),
    common("hackathonsAttended", { ...required, save: { min: 0, max: 1000 } }),
    common("guardianName", ofMinors),
    common("guardianEmail", ofMinors),
    common("guardianPhone", { ...ofMinors, ...anyText }),
    common("github"),
    common("linkedin"),
    // With no choices to match, each item keeps the spelling that it was given in.
    common("dietaryRestrictions", { choices: [] }),
  ],
});

const guest = formSchema.parse({
  key: "los-altos-guest",
  name: "Sponsor, chaperone or judge",
  kind: "guest",
  staffOnly: true,
  adultAge: null,
  files: { resume: "none" },
  questions: [
    common("firstName", required),
    common("lastName"),
    common("phone", anyText),
    {
      key: "guestKind",
      label: "Here as",
      type: "choice",
      choices: ["sponsor", "chaperone", "judge"],
      read: ["applicant", "staff", "door"],
    },
    {
      key: "waiverOnPaper",
      label: "Has signed the waiver on paper",
      type: "boolean",
      read: ["applicant", "staff", "door"],
      write: ["staff"],
    },
  ],
});

export const losAltos: Preset = {
  name: "los-altos",
  description: "The sign-up of Los Altos Hacks for high-school students, and its guest list.",
  forms: [attendee, guest],
};
