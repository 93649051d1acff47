import type { EventContext } from "../../core/kernel/context.ts";
import type { Event } from "../../core/model/events/event.ts";
import { countryNames, listCountries } from "../../core/model/forms/countries.ts";
import { countryCode } from "../../core/model/forms/country-names.ts";
import {
  type Answer,
  type Form,
  HACKER,
  type Question,
  type StoredForm,
} from "../../core/model/forms/definition.ts";
import { formRefusals } from "../../core/model/forms/refusals.ts";
import { readableQuestions } from "../../core/model/forms/rights.ts";
import type { Stage } from "../../core/model/forms/validate.ts";
import { valueKindOf } from "../../core/model/forms/values.ts";
import { findOwn } from "../../core/model/registrations/lookup.ts";
import { booleanIfSpelt, numberIfNumeric } from "./casts.ts";

// The event's form, in the names and spellings of `hackerApplication`.

const FORM_KEY = /^hackthe6ix(-|$)/;

/** The questions whose path is not their key. */
const PATHS: Readonly<Record<string, string>> = {
  phone: "phoneNumber",
  major: "program",
  github: "githubLink",
  portfolio: "portfolioLink",
  linkedin: "linkedinLink",
  codeOfConduct: "mlhCOC",
  mlhDataSharing: "mlhData",
  mlhEmails: "mlhEmail",
  shareWithSponsors: "resumeSharePermission",
  emergencyContactFirstName: "emergencyContact.firstName",
  emergencyContactLastName: "emergencyContact.lastName",
  emergencyContactPhone: "emergencyContact.phoneNumber",
  emergencyContactRelationship: "emergencyContact.relationship",
};

/** These stand beside the application, not in it. */
export const NAME_KEYS: readonly string[] = ["firstName", "lastName"];

export const pathOfKey = (key: string): string => PATHS[key] ?? key;

/** The event's forms that this API takes applications through, in the event's order. */
export function ownForms({ forms }: Event): StoredForm[] {
  return forms.filter(({ key, kind }) => kind === HACKER && FORM_KEY.test(key));
}

export function requireForm(form: Form | undefined): Form {
  if (form) return form;
  const message =
    'This event takes no applications here: it lacks the form of the preset "hackthe6ix".';
  throw formRefusals.form_not_found({ message });
}

/** A person's own form comes first if it is one of this API's. */
export function formsFor(ctx: EventContext): Form[] {
  const current = findOwn(ctx, HACKER)?.form;
  return ownForms(ctx.event).toSorted(
    (a, b) => Number(b.key === current) - Number(a.key === current),
  );
}

export function askedAt(form: Form, stage: Stage): Question[] {
  return form.questions.filter(
    (question) => question.stage === stage && !NAME_KEYS.includes(question.key),
  );
}

/** Each band of experience with the number that is stored for it, which is its lowest. */
function bandsOf({ help }: Question): [label: string, least: number][] {
  const firstTimer = /"(.+)"/.exec(help ?? "")?.[1] ?? "None";
  return [
    [firstTimer, 0],
    ["1-3", 1],
    ["4-6", 4],
    ["7-9", 7],
    ["10+", 10],
  ];
}

const isExperience = ({ key }: Question): boolean => key === "hackathonsAttended";

export function showAnswer(question: Question, answer: Answer | undefined): unknown {
  if (isExperience(question) && typeof answer === "number") {
    return bandsOf(question).findLast(([, least]) => answer >= least)?.[0];
  }
  if (question.type === "country") {
    return countryNames().get(String(answer)) ?? answer;
  }
  return Array.isArray(answer) && question.stage === "application" ? answer.join(", ") : answer;
}

/** The value as the core takes it. One that cannot be cast is left for the core to refuse. */
export function takeAnswer(question: Question, value: unknown): unknown {
  if (typeof value !== "string") return value;
  if (isExperience(question)) {
    if (["None", "This is my first one"].includes(value)) return 0;
    return bandsOf(question).find(([label]) => label === value)?.[1] ?? value;
  }
  if (question.type === "country") return countryCode(value) ?? value;
  switch (valueKindOf(question)) {
    case "number":
      return numberIfNumeric(value);
    case "boolean":
      return booleanIfSpelt(value);
    case "list":
      return question.save.max === 1 || !value.includes(", ") ? value : value.split(", ");
    default:
      return value;
  }
}

const ENUM_NAMES: Readonly<Record<string, string>> = {
  shirtSize: "shirt",
  major: "programOfStudy",
};

/** The lists that a form's menus offer. Of several forms, the earlier has its way. */
export function enumsOf(forms: readonly Form[]): Record<string, readonly string[]> {
  const questions = forms.toReversed().flatMap((form) => readableQuestions(form, "applicant"));
  const lists = questions.flatMap((question) => {
    const choices = isExperience(question)
      ? bandsOf(question).map(([label]) => label)
      : question.choices;
    return choices ? [[ENUM_NAMES[question.key] ?? question.key, choices]] : [];
  });
  return {
    pronouns: [],
    requestedWorkshops: [],
    countries: listCountries().map(({ name }) => name),
    ...Object.fromEntries(lists),
  };
}

export const resumeFileName = (userId: string): string => `${userId}-resume.pdf`;
