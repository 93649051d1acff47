import type * as z from "zod";
import type { Audience, questionSchema } from "./definition.ts";

export const TRAVEL_MODES = ["car", "bus", "train", "plane"] as const;

type QuestionDraft = z.input<typeof questionSchema>;

const PRIVATE: Audience[] = ["applicant", "staff"];
const AT_THE_DOOR: Audience[] = [...PRIVATE, "door"];
const SHARED: Audience[] = [...PRIVATE, "reviewer", "sponsor"];

/**
 * Answers that many forms ask for. Each has one key and one kind of value whichever form asked, so
 * that it is counted, searched and exported as one. A form may reword it and set its own rules.
 */
export const COMMON_QUESTIONS = {
  firstName: { label: "First name", type: "text", read: [...SHARED, "door"], identifying: true },
  lastName: { label: "Last name", type: "text", read: [...SHARED, "door"], identifying: true },
  pronouns: { label: "Pronouns", type: "text", read: AT_THE_DOOR },
  phone: { label: "Phone number", type: "phone", read: PRIVATE },
  age: { label: "Age", type: "integer", read: PRIVATE },
  dateOfBirth: { label: "Date of birth", type: "date", read: PRIVATE },
  gender: { label: "Gender", type: "text", read: PRIVATE },
  ethnicity: { label: "Ethnicity", type: "choices", allowOther: true, read: PRIVATE },
  country: { label: "Country of residence", type: "country" },
  city: { label: "City", type: "text" },
  school: { label: "School", type: "school", read: SHARED, identifying: true },
  levelOfStudy: { label: "Level of study", type: "text", read: SHARED },
  major: { label: "Field of study", type: "text", read: SHARED },
  graduationYear: { label: "Graduation year", type: "integer", read: SHARED },
  hackathonsAttended: { label: "Hackathons attended", type: "integer" },
  github: { label: "GitHub", type: "text", read: SHARED, identifying: true },
  linkedin: { label: "LinkedIn", type: "text", read: SHARED, identifying: true },
  portfolio: { label: "Portfolio", type: "text", read: SHARED, identifying: true },
  shirtSize: {
    label: "Shirt size",
    type: "choice",
    choices: ["XS", "S", "M", "L", "XL", "2XL", "3XL"],
    read: AT_THE_DOOR,
  },
  dietaryRestrictions: {
    label: "Dietary restrictions",
    type: "choices",
    choices: ["Vegetarian", "Vegan", "Halal", "Kosher", "Gluten-free", "Nut allergy"],
    allowOther: true,
    read: AT_THE_DOOR,
  },
  accessibilityNeeds: { label: "Accessibility needs", type: "longText", read: PRIVATE },
  travelOrigin: { label: "Where you will travel from", type: "text", read: PRIVATE },
  travelMode: {
    label: "How you will travel",
    type: "choice",
    choices: [...TRAVEL_MODES],
    read: PRIVATE,
  },
  slackId: { label: "Slack member ID", type: "text", read: PRIVATE, editableAfterSubmit: true },
  guardianName: { label: "Guardian's name", type: "text", read: PRIVATE },
  guardianEmail: { label: "Guardian's email", type: "email", read: PRIVATE },
  guardianPhone: { label: "Guardian's phone number", type: "phone", read: PRIVATE },
  codeOfConduct: { label: "I accept the code of conduct.", type: "consent", read: PRIVATE },
  mlhDataSharing: { label: "My registration may go to MLH.", type: "consent", read: PRIVATE },
  mlhEmails: { label: "MLH may email me.", type: "consent", read: PRIVATE },
  shareWithSponsors: {
    label: "Sponsors may see my name, address, studies, links and resume.",
    type: "consent",
    read: PRIVATE,
    editableAfterSubmit: true,
  },
} as const satisfies Record<string, Omit<QuestionDraft, "key">>;

export type CommonKey = keyof typeof COMMON_QUESTIONS;

/** A common question as one form asks it. */
export function common(key: CommonKey, changes: Partial<QuestionDraft> = {}): QuestionDraft {
  return { ...(COMMON_QUESTIONS[key] as Omit<QuestionDraft, "key">), key, ...changes };
}
