// Major League Hacking's words for the answers that it asks of its member events.
import { commonValue } from "./choice-names.ts";
import type { Answers } from "./definition.ts";

/** Each level of study, by the value that answers hold. */
export const MLH_LEVELS: Readonly<Record<string, string>> = {
  "Below secondary school": "Less than Secondary / High School",
  "Secondary school": "Secondary / High School",
  "Undergraduate (two years)": "Undergraduate University (2 year - community college or similar)",
  "Undergraduate (three years or more)": "Undergraduate University (3+ year)",
  Graduate: "Graduate University (Masters, Professional, Doctoral, etc)",
  Bootcamp: "Code School / Bootcamp",
  Vocational: "Other Vocational / Trade Program or Apprenticeship",
  Postdoctoral: "Post Doctorate",
  Other: "Other",
  "Not a student": "I’m not currently a student",
  "Prefer not to answer": "Prefer not to answer",
};

export const MLH_DIETS = ["Vegetarian", "Vegan", "Celiac Disease", "Allergies", "Kosher", "Halal"];

const inMlhDiets = (diet: string): string => (diet === "Nut allergy" ? "Allergies" : diet);

/** The answers in MLH's words, whichever form asked. What it has no word for stays as it is. */
export function inMlhValues(answers: Answers): Answers {
  const { levelOfStudy: level, dietaryRestrictions: diets } = answers;
  return {
    ...answers,
    ...(typeof level === "string" && {
      levelOfStudy: MLH_LEVELS[commonValue(level) ?? ""] ?? level,
    }),
    ...(Array.isArray(diets) && { dietaryRestrictions: [...new Set(diets.map(inMlhDiets))] }),
  };
}
