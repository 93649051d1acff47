import type * as z from "zod";
import { common } from "../../core/model/forms/common-questions.ts";
import { type Form, formSchema, type questionSchema } from "../../core/model/forms/definition.ts";

type QuestionDraft = z.input<typeof questionSchema>;

const required = { required: true };
const PRIVATE: QuestionDraft["read"] = ["applicant", "staff"];
const NO_ANSWER = "Prefer not to say";

const oneOf = (choices: string[]): Pick<QuestionDraft, "type" | "choices" | "submit"> => ({
  type: "choice",
  choices,
  submit: required,
});

/** One answer to a common question whose kind of value is a list. */
const singleItem = (choices: string[]): Partial<QuestionDraft> => ({
  choices,
  allowOther: false,
  save: { max: 1 },
});

// A draft may hold half a phone number, so these are plain text.
const phone = { type: "text", save: { max: 50 }, submit: required } as const;
const link = { section: "Your work", save: { max: 1024 } };

function essay(key: string, label: string): QuestionDraft {
  const submit = { ...required, minWords: 50, maxWords: 200 };
  return { key, label, section: "Your work", type: "longText", save: { max: 2056 }, submit };
}

const PROVINCES = [
  "Alberta",
  "British Columbia",
  "Manitoba",
  "New Brunswick",
  "Newfoundland and Labrador",
  "Northwest Territories",
  "Nova Scotia",
  "Nunavut",
  "Ontario",
  "Prince Edward Island",
  "Quebec",
  "Saskatchewan",
  "Yukon",
  "Outside Canada",
];
const PROGRAMS = [
  "Business",
  "Computer Engineering",
  "Computer Science",
  "Design",
  "Electrical Engineering",
  "Humanities",
  "Life Sciences",
  "Mathematics",
  "Mechanical Engineering",
  "Physical Sciences",
  "Social Sciences",
  "Software Engineering",
  "Undeclared",
  "Other",
];
const ETHNICITIES = [
  "Black",
  "East Asian",
  "Hispanic or Latino",
  "Indigenous",
  "Middle Eastern",
  "South Asian",
  "Southeast Asian",
  "White",
  "Other",
  NO_ANSWER,
];
const LEVELS = ["High School", "College", "Undergraduate", "Graduate", "Other", NO_ANSWER];
const DIETS = ["Vegetarian", "Vegan", "Halal", "Kosher", "Gluten-free", "Nut allergy", "Other"];
const RELATIONSHIPS = ["Parent", "Guardian", "Sibling", "Spouse", "Relative", "Friend", "Other"];

const about = { section: "About you" };
const studies = { section: "Studies" };
const agreements = { section: "Agreements" };
const contact = {
  section: "Emergency contact",
  type: "text",
  read: PRIVATE,
  submit: required,
} as const;
const atRsvp = { stage: "rsvp", read: PRIVATE } as const;

interface Edition {
  key: string;
  name: string;
  age: QuestionDraft["submit"];
  /** What the API calls having been to no hackathon. */
  firstTimer: string;
  further: Record<"about" | "studies" | "work", QuestionDraft[]>;
}

function applicationForm({ key, name, age, firstTimer, further }: Edition): Form {
  const questions: QuestionDraft[] = [
    common("firstName", { ...about, save: { max: 64 } }),
    common("lastName", { ...about, save: { max: 64 } }),
    common("phone", { ...about, ...phone }),
    common("age", { ...about, submit: { ...required, ...age } }),
    common("gender", { ...about, ...oneOf(["Male", "Female", "Non-Binary", "Other", NO_ANSWER]) }),
    common("ethnicity", { ...about, ...singleItem(ETHNICITIES), submit: required }),
    common("country", { ...about, allowOther: true, submit: required }),
    { ...about, key: "province", label: "Province", ...oneOf(PROVINCES), allowOther: true },
    common("city", { ...about, submit: required }),
    common("shirtSize", {
      ...about,
      label: "Shirt Size",
      ...oneOf(["S", "M", "L", "XL", "2XL", "3XL"]),
    }),
    common("dietaryRestrictions", { ...about, ...singleItem(DIETS) }),
    ...further.about,
    { ...contact, key: "emergencyContactFirstName", label: "Their first name" },
    { ...contact, key: "emergencyContactLastName", label: "Their last name" },
    { ...contact, ...phone, key: "emergencyContactPhone", label: "Their phone number" },
    {
      ...contact,
      ...oneOf(RELATIONSHIPS),
      key: "emergencyContactRelationship",
      label: "How they are related to you",
    },
    common("school", { ...studies, submit: required }),
    common("major", { ...studies, ...oneOf(PROGRAMS), allowOther: true }),
    common("levelOfStudy", { ...studies, ...oneOf(LEVELS) }),
    ...further.studies,
    common("hackathonsAttended", {
      section: "Your work",
      help: `0 stands for "${firstTimer}".`,
      save: { min: 0 },
      submit: required,
    }),
    common("github", link),
    common("portfolio", link),
    common("linkedin", link),
    essay("whyHT6Essay", "Why would you like to come?"),
    essay("creativeResponseEssay", "Tell us of something that you would love to invent."),
    ...further.work,
    common("codeOfConduct", { ...agreements, submit: required }),
    common("mlhDataSharing", { ...agreements, submit: required }),
    common("mlhEmails", agreements),
    common("shareWithSponsors", agreements),
    {
      ...agreements,
      key: "emailConsent",
      label: "The organisers may send me news.",
      type: "consent",
      read: PRIVATE,
    },
    {
      ...atRsvp,
      key: "selectedCompanies",
      label: "Companies that you would like to meet",
      type: "choices",
      allowOther: true,
    },
    { ...atRsvp, key: "remindInPersonRSVP", label: "Remind me before the event.", type: "boolean" },
  ];
  return formSchema.parse({
    key,
    name,
    questions,
    guardianOptional: true,
    files: { resume: "required" },
    rubric: [
      { key: "whyHT6", label: "Reasons for coming", max: 4 },
      { key: "creativeResponse", label: "Creative response", max: 4 },
      { key: "project", label: "Project", max: 4 },
      {
        key: "portfolio",
        label: "Portfolio",
        max: 2,
        markIf: { question: "hackathonsAttended", is: "noneOf", value: [0] },
      },
    ],
  });
}

export const FORM_2024 = applicationForm({
  key: "hackthe6ix",
  name: "Hack the 6ix application (2024)",
  age: { min: 14, max: 100 },
  firstTimer: "None",
  further: {
    about: [],
    studies: [
      common("graduationYear", { ...studies, submit: { ...required, min: 2023, max: 2031 } }),
    ],
    work: [],
  },
});

export const FORM_2023 = applicationForm({
  key: "hackthe6ix-2023",
  name: "Hack the 6ix application (2023)",
  age: {},
  firstTimer: "This is my first one",
  further: {
    about: [
      common("pronouns", {
        ...about,
        ...oneOf(["He/Him", "She/Her", "They/Them", "Other", NO_ANSWER]),
      }),
      {
        ...about,
        key: "healthWarnings",
        label: "Anything that we should know about your health",
        type: "text",
        read: PRIVATE,
      },
    ],
    studies: [],
    work: [
      essay("projectEssay", "Describe a project that you are proud of."),
      {
        section: "Your work",
        key: "requestedWorkshops",
        label: "Workshops that you would attend",
        type: "choices",
        choices: [
          "Web basics",
          "Mobile apps",
          "Machine learning",
          "Hardware",
          "Design",
          "Pitching",
        ],
        allowOther: true,
      },
    ],
  },
});

export const EXTERNAL_FORM = formSchema.parse({
  key: "hackthe6ix-external",
  name: "External user",
  kind: "guest",
  staffOnly: true,
  adultAge: null,
  files: { resume: "none" },
  questions: [
    common("firstName", { save: { max: 64 }, submit: required }),
    common("lastName", { save: { max: 64 }, submit: required }),
  ],
});
