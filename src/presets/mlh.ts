import { common } from "../core/model/forms/common-questions.ts";
import { formSchema } from "../core/model/forms/definition.ts";
import { MLH_DIETS, MLH_LEVELS } from "../core/model/forms/mlh-values.ts";
import type { Preset } from "../core/workflows/events/preset.ts";

const required = { required: true };

const UNSAID = "Prefer Not to Answer";

const ETHNICITIES = [
  "Asian Indian",
  "Black or African",
  "Chinese",
  "Filipino",
  "Guamanian or Chamorro",
  "Hispanic / Latino / Spanish Origin",
  "Japanese",
  "Korean",
  "Middle Eastern",
  "Native American or Alaskan Native",
  "Native Hawaiian",
  "Samoan",
  "Vietnamese",
  "White",
  "Other Asian (Thai, Cambodian, etc)",
  "Other Pacific Islander",
  UNSAID,
];

const diet = {
  // MLH has no word for the last two, which forms have offered since 0.1.0.
  choices: [...MLH_DIETS, "Gluten-free", "Nut allergy"],
};

const about = { section: "About you" };
const guardian = {
  section: "Your guardian",
  editableAfterSubmit: true,
  askIf: { question: "age", is: "below" as const, value: 18 },
};
const studies = { section: "Studies" };
const work = { section: "Your work" };
const onTheDay = { section: "On the day", editableAfterSubmit: true };
const demographics = { section: "Demographics (optional)", editableAfterSubmit: true };
const agreements = { section: "Agreements" };
const atRsvp = { stage: "rsvp", read: ["applicant", "staff"] };

const application = formSchema.parse({
  key: "mlh",
  name: "Hacker application",
  questions: [
    common("firstName", { ...about, submit: required }),
    common("lastName", { ...about, help: "Leave this empty if you have only one name." }),
    common("age", { ...about, save: { min: 0, max: 120 }, submit: required }),
    common("phone", { ...about, submit: required }),
    common("country", { ...about, submit: required }),
    common("guardianName", guardian),
    common("guardianEmail", guardian),
    common("guardianPhone", guardian),
    common("school", { ...studies, submit: required }),
    common("levelOfStudy", {
      ...studies,
      type: "choice",
      choices: Object.keys(MLH_LEVELS),
      choiceLabels: Object.fromEntries(
        Object.entries(MLH_LEVELS).filter(([value, label]) => value !== label),
      ),
      submit: required,
    }),
    common("major", studies),
    common("graduationYear", { ...studies, submit: { min: 1950, max: 2100 } }),
    {
      ...work,
      key: "motivation",
      label: "What would you like to build or learn?",
      type: "longText",
      submit: { maxWords: 300 },
    },
    common("hackathonsAttended", { ...work, save: { min: 0, max: 1000 } }),
    common("github", work),
    common("linkedin", work),
    common("shirtSize", onTheDay),
    common("dietaryRestrictions", { ...onTheDay, ...diet }),
    common("accessibilityNeeds", onTheDay),
    common("pronouns", { ...demographics, help: "Volunteers see these when you check in." }),
    common("gender", {
      ...demographics,
      type: "choice",
      choices: ["Man", "Woman", "Non-Binary", UNSAID],
      allowOther: true,
      help: "Choose one, or use your own words.",
    }),
    common("ethnicity", { ...demographics, label: "Race or ethnicity", choices: ETHNICITIES }),
    {
      ...demographics,
      key: "underrepresented",
      label: "Are you part of a group that is underrepresented in technology?",
      type: "choice",
      choices: ["Yes", "No", "Unsure", UNSAID],
      read: ["applicant", "staff"],
    },
    common("codeOfConduct", {
      ...agreements,
      label: "I have read the MLH Code of Conduct and will follow it.",
      help: "https://github.com/MLH/mlh-policies/blob/main/code-of-conduct.md",
      submit: required,
    }),
    common("mlhDataSharing", {
      ...agreements,
      label:
        "My registration may be shared with Major League Hacking to run and rank the event, " +
        "which includes creating linked MLH and DEV accounts. I accept MLH's contest terms and " +
        "privacy policy.",
      help: "https://github.com/MLH/mlh-policies",
      submit: required,
    }),
    common("mlhEmails", { ...agreements, label: "MLH and DEV may send me news and offers." }),
    common("shareWithSponsors", agreements),
    { ...atRsvp, key: "emergencyContactName", label: "Emergency contact", type: "text" },
    { ...atRsvp, key: "emergencyContactPhone", label: "Their phone number", type: "phone" },
  ],
  rubric: [
    { key: "motivation", label: "Motivation", max: 5 },
    { key: "experience", label: "Experience", max: 5 },
  ],
});

const guest = formSchema.parse({
  key: "guest",
  name: "Guest",
  kind: "guest",
  staffOnly: true,
  adultAge: null,
  files: { resume: "none" },
  questions: [
    common("firstName", { submit: required }),
    common("lastName"),
    common("phone"),
    {
      key: "affiliation",
      label: "Affiliation",
      type: "text",
      read: ["applicant", "staff", "door"],
    },
    common("shirtSize"),
    common("dietaryRestrictions", diet),
  ],
});

export const mlh: Preset = {
  name: "mlh",
  description: "What Major League Hacking asks of its member events, and a form for guests.",
  forms: [application, guest],
};
