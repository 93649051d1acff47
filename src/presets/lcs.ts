import { common } from "../core/model/forms/common-questions.ts";
import { formSchema } from "../core/model/forms/definition.ts";
import type { Preset } from "../core/workflows/events/preset.ts";

const anyTime = { editableAfterSubmit: true };

/** LCS requires no answer, and its clients do not ask for a guardian. */
const application = formSchema.parse({
  key: "lcs",
  name: "Hacker application (LCS)",
  guardianOptional: true,
  lockOnSubmit: false,
  questions: [
    common("firstName"),
    common("lastName"),
    common("dateOfBirth"),
    common("gender"),
    common("ethnicity"),
    common("phone", anyTime),
    common("country"),
    common("school"),
    common("levelOfStudy"),
    common("major"),
    common("graduationYear"),
    common("github"),
    common("hackathonsAttended"),
    { key: "shortAnswer", label: "Why would you like to come?", type: "longText" },
    common("shirtSize", anyTime),
    common("dietaryRestrictions", anyTime),
    common("accessibilityNeeds", anyTime),
    common("travelOrigin", anyTime),
    common("travelMode", anyTime),
    common("slackId", { save: { pattern: "[UW][A-Z0-9]{2,}" } }),
    common("guardianName", anyTime),
    common("guardianEmail", anyTime),
    common("codeOfConduct", { label: "I accept the MLH Code of Conduct." }),
    common("mlhDataSharing", { label: "I accept MLH's terms, and my registration may go to MLH." }),
    common("shareWithSponsors"),
  ],
  rubric: [{ key: "vote", label: "Should they come?", max: 1 }],
});

export const lcs: Preset = {
  name: "lcs",
  description:
    "The user object of HackRU's LCS, its votes, its public counts and its travel rates.",
  forms: [application],
  settings: {
    allowRetraction: true,
    seatTakenOn: "rsvp",
    publicCountKeys: [
      "major",
      "shirtSize",
      "dietaryRestrictions",
      "school",
      "graduationYear",
      "gender",
      "levelOfStudy",
      "ethnicity",
    ],
    travelUnit: "mi",
    travelRates: { car: 22, bus: 37.75, train: 66, plane: "cap" },
    travelBudgetCents: 300_000,
  },
};
