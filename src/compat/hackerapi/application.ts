// The nested `application` of a hacker, and the flat answers behind it.

import { invalidField } from "../../core/kernel/refusals.ts";
import { countryNames } from "../../core/model/forms/countries.ts";
import { countryCode } from "../../core/model/forms/country-names.ts";
import type { Answer, Answers } from "../../core/model/forms/definition.ts";
import { isSame } from "../../core/model/registrations/edit.ts";
import { type Fields, isRecord } from "../framework/fields.ts";
import { numeric } from "./route.ts";

export interface Leaf {
  key: string;
  /** What an unanswered question shows as. Clients read these without a check. */
  blank?: Answer;
  /** A client's value as it is stored. */
  store?(given: unknown): unknown;
  /** Stored values that this API spells otherwise, with those spellings. */
  spellings?(): ReadonlyMap<Answer, string>;
}

const text = (key: string): Leaf => ({ key, blank: "" });
const list = (key: string): Leaf => ({ key, blank: [] });
const number = (key: string): Leaf => ({ key, store: numeric });
const consent = (key: string): Leaf => ({ key, blank: false });

const SIZES = new Map(["XS", "S", "M", "L", "XL"].map((size) => [size, size])).set("2XL", "XXL");

export const LEAVES: Readonly<Record<string, Leaf>> = {
  "general.school": text("school"),
  "general.degree": text("levelOfStudy"),
  "general.fieldOfStudy": list("fieldsOfStudy"),
  "general.graduationYear": number("graduationYear"),
  "general.jobInterest": text("jobInterest"),
  "general.URL.github": text("github"),
  "general.URL.dribbble": text("dribbble"),
  "general.URL.personal": text("portfolio"),
  "general.URL.linkedIn": text("linkedin"),
  "general.URL.other": text("otherLink"),
  "shortAnswer.skills": list("skills"),
  "shortAnswer.comments": text("comments"),
  "shortAnswer.question1": text("question1"),
  "shortAnswer.question2": text("question2"),
  "shortAnswer.previousHackathons": number("hackathonsAttended"),
  "other.ethnicity": list("ethnicity"),
  "other.country": {
    ...text("country"),
    store: (given) => (typeof given === "string" && countryCode(given)) || given,
    spellings: countryNames,
  },
  "other.sendEmail": consent("sendEmail"),
  "other.privacyPolicy": consent("privacyPolicy"),
  "other.codeOfConduct": consent("codeOfConduct"),
  "other.shareWithSponsors": consent("shareWithSponsors"),
  "accommodation.impairments": text("accessibilityNeeds"),
  "accommodation.barriers": text("barriers"),
  "accommodation.shirtSize": {
    ...text("shirtSize"),
    store: (given) => (given === "XXL" ? "2XL" : given),
    spellings: () => SIZES,
  },
  "accommodation.attendancePreference": text("attendancePreference"),
  "accommodation.travel.amount": number("travelAmount"),
  "accommodation.travel.reason": text("travelReason"),
  "location.timeZone": text("homeTimeZone"),
  "location.country": text("attendingFrom"),
  "location.city": text("city"),
  team: { key: "wantedTeam" },
};

function shown({ key, blank, spellings }: Leaf, answers: Answers): Answer | undefined {
  const { major } = answers;
  const answer = answers[key] ?? (key === "fieldsOfStudy" && major ? [String(major)] : undefined);
  return answer === undefined ? blank : (spellings?.().get(answer) ?? answer);
}

const PLACES = Object.entries(LEAVES).map(([path, leaf]) => {
  const groups = path.split(".");
  return { name: groups.pop() ?? path, groups, leaf };
});

/** Leaves whose key `isHidden` are absent. Their groups stay, for clients that reach into them. */
export function applicationOf(
  answers: Answers,
  resume: string,
  isHidden: (key: string) => boolean = () => false,
): Fields {
  const application: Record<string, unknown> = { general: { URL: { resume } } };
  for (const { groups, name, leaf } of PLACES) {
    let group = application;
    for (const part of groups) {
      group[part] ??= {};
      group = group[part] as Record<string, unknown>;
    }
    if (!isHidden(leaf.key)) group[name] = shown(leaf, answers);
  }
  return application;
}

function valueAt(application: Fields, path: string): unknown {
  return path.split(".").reduce<unknown>((group, part, depth, parts) => {
    if (isRecord(group)) return group[part];
    if (group === undefined || group === null) return undefined;
    throw invalidField(["application", ...parts.slice(0, depth)].join("."), "Must be an object.");
  }, application);
}

/** The answers that a whole application gives. With `stored`, only those that differ from it. */
export function answersOf(application: Fields, stored?: Answers): Record<string, unknown> {
  const answers: Record<string, unknown> = {};
  for (const [path, leaf] of Object.entries(LEAVES)) {
    const given = valueAt(application, path);
    // The original has no such field, so a client that leaves it out takes nothing back.
    if (given === undefined && leaf.key === "shareWithSponsors") continue;
    if (stored && isSame(given ?? leaf.blank, shown(leaf, stored))) continue;
    answers[leaf.key] = (leaf.store ? leaf.store(given) : given) ?? null;
  }
  const { fieldsOfStudy } = answers;
  if (fieldsOfStudy === undefined) return answers;
  const named = [fieldsOfStudy].flat().filter((field) => typeof field === "string");
  return { ...answers, major: named.join(", ") };
}
