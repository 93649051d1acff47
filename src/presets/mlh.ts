import { common } from "../core/model/forms/common-questions.ts";
import { formSchema } from "../core/model/forms/definition.ts";
import type { Preset } from "../core/workflows/events/preset.ts";

const required = { required: true };

const LEVELS_OF_STUDY = [
  "Below secondary school",
  "Secondary school",
  "Undergraduate (two years)",
  "Undergraduate (three years or more)",
  "Graduate",
  "Bootcamp",
  "Vocational",
  "Postdoctoral",
  "Other",
  "Not a student",
  "Prefer not to answer",
];

const about = { section: "About you" };
const guardian = {
  section: "Your guardian",
  editableAfterSubmit: true,
  askIf: { question: "age", is: "below" as const, value: 18 },
};
const studies = { section: "Studies" };
const work = { section: "Your work" };
const onTheDay = { section: "On the day", editableAfterSubmit: true };
const agreements = { section: "Agreements" };
const atRsvp = { stage: "rsvp", read: ["applicant", "staff"] };

const application = formSchema.parse({
  key: "mlh",
  name: "Hacker application",
  questions: [
    common("firstName", { ...about, submit: required }),
    common("lastName", { ...about, submit: required }),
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
      choices: LEVELS_OF_STUDY,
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
    common("dietaryRestrictions", onTheDay),
    common("accessibilityNeeds", onTheDay),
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
    common("dietaryRestrictions"),
  ],
});

export const mlh: Preset = {
  name: "mlh",
  description: "What Major League Hacking asks of its member events, and a form for guests.",
  forms: [application, guest],
};
