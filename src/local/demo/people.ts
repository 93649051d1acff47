import type { Answers } from "../../core/model/forms/definition.ts";

const FIRST_NAMES =
  "Ada Bao Chidi Dara Émile Farah Gus Hana Iker Jun Kavya Lior Mateo Noor Oona Priya Quinn Rui Sasha Tomás Uma Vik Wren Xiu Yara Zoë Arlo Bea Cyrus";
const LAST_NAMES =
  "Example Sample Placeholder Madeup Fictional Pretend Specimen Imaginary Testcase";
const MAJORS = ["Computer science", "Design", "Mathematics", "Biology", "Mechanical engineering"];
const LEVELS = ["Undergraduate (three years or more)", "Graduate", "Undergraduate (two years)"];
const PROJECTS = ["a timetable planner", "a plant monitor", "a rhythm game", "a recipe finder"];
const TOOLS = ["Rust", "TypeScript", "a soldering iron", "Python", "a 3D printer"];
const GENDERS = [
  ["Woman", "she/her"],
  ["Man", "he/him"],
  ["Non-Binary", "they/them"],
] as const;
const ETHNICITIES = ["Asian Indian", "Black or African", "Chinese", "Middle Eastern", "White"];

/** A number from 0 up to 1 that looks random, and is always the same for a person and a topic. */
export function chance(person: number, topic: string): number {
  let hash = person + 1;
  for (const character of topic) {
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (hash >>> 0) / 2 ** 32;
}

export function pick<Item>(items: readonly Item[], person: number, topic: string): Item {
  return items[Math.floor(chance(person, topic) * items.length)] as Item;
}

/** The optional demographic questions, which two in three answer. */
export function madeUpDemographics(person: number): Answers {
  if (chance(person, "says who they are") > 2 / 3) return {};
  const [gender, pronouns] = pick(GENDERS, person, "gender");
  return {
    gender,
    pronouns,
    ethnicity: [pick(ETHNICITIES, person, "ethnicity")],
    underrepresented: pick(["Yes", "No", "No", "Unsure"], person, "underrepresented"),
  };
}

/** Complete answers to the `mlh` form. One in twenty-five is a minor, and gives a guardian. */
export function madeUpAnswers(person: number, schools: readonly string[]): Answers {
  const choose = <Item>(topic: string, items: readonly Item[]): Item => pick(items, person, topic);
  const lastName = choose("last name", LAST_NAMES.split(" "));
  const isMinor = person % 25 === 24;
  return {
    firstName: choose("first name", FIRST_NAMES.split(" ")),
    lastName,
    age: isMinor ? 17 : choose("age", [18, 19, 19, 20, 20, 21, 22, 24]),
    // These hundred numbers are set aside for fiction.
    phone: `+1 416 555 01${String(person % 100).padStart(2, "0")}`,
    country: choose("country", ["CA", "CA", "CA", "US", "US", "IN", "GB", "NG"]),
    school: choose("school", schools),
    levelOfStudy: isMinor ? "Secondary school" : choose("level", LEVELS),
    major: choose("major", MAJORS),
    motivation: `I would like to build ${choose("project", PROJECTS)} with ${choose("tool", TOOLS)}.`,
    hackathonsAttended: choose("hackathons", [0, 0, 0, 1, 1, 2, 3, 7]),
    shirtSize: choose("shirt", ["XS", "S", "S", "M", "M", "M", "L", "L", "XL", "2XL"]),
    ...(chance(person, "has a diet") < 0.3 && {
      dietaryRestrictions: [choose("diet", ["Vegetarian", "Vegan", "Halal", "Nut allergy"])],
    }),
    ...(isMinor && {
      guardianName: `Pat ${lastName}`,
      guardianEmail: `guardian${person + 1}@example.com`,
    }),
    codeOfConduct: true,
    mlhDataSharing: true,
    mlhEmails: chance(person, "news") < 0.4,
    shareWithSponsors: chance(person, "sponsors") < 0.7,
  };
}
