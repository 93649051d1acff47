// The original's columns, and the answers that stand behind them.

import { type Answer, type Answers, HACKER } from "../../core/model/forms/definition.ts";
import { splitList } from "../../shared/lists.ts";
import type { Fields } from "../framework/fields.ts";
import * as as from "./arguments.ts";

interface Column {
  read: as.Reader;
  required?: true;
  /** A sign-up ignores it. */
  modifyOnly?: true;
  /** Several keys share one text, as its first word and the rest. The address has none. */
  keys: readonly string[];
  /** The answer is a list, which the original writes with commas. */
  list?: true;
}

/** Attendees or guests. */
export interface Roster {
  path: string;
  kind: string;
  form: string;
  idName: string;
  columns: Readonly<Record<string, Column>>;
  /** Where a string query looks, besides the id. */
  searched: readonly string[];
}

const optional = (read: as.Reader, ...keys: string[]): Column => ({ read, keys });
const required = (read: as.Reader, ...keys: string[]): Column => ({ read, keys, required: true });

export const ATTENDEES: Roster = {
  path: "/registration/v1",
  kind: HACKER,
  form: "los-altos",
  idName: "user_id",
  columns: {
    first_name: required(as.text, "firstName"),
    surname: required(as.text, "lastName"),
    email: required(as.email),
    age: required(as.integer, "age"),
    school: required(as.text, "school"),
    grade: required(as.integer, "schoolGrade"),
    student_phone_number: required(as.text, "phone"),
    gender: required(as.text, "gender"),
    ethnicity: { ...optional(as.text, "ethnicity"), list: true },
    tshirt_size: required(as.oneOf("TShirtSizeEnum", ["S", "M", "L", "XL"]), "shirtSize"),
    previous_hackathons: required(as.integer, "hackathonsAttended"),
    guardian_name: optional(as.text, "guardianName"),
    guardian_email: optional(as.email, "guardianEmail"),
    guardian_phone_number: optional(as.text, "guardianPhone"),
    github_username: optional(as.text, "github"),
    linkedin_profile: optional(as.text, "linkedin"),
    dietary_restrictions: { ...optional(as.text, "dietaryRestrictions"), list: true },
  },
  searched: [
    "first_name",
    "surname",
    "email",
    "student_phone_number",
    "guardian_name",
    "guardian_email",
    "guardian_phone_number",
  ],
};

export const GUESTS: Roster = {
  path: "/guest/v1",
  kind: "guest",
  form: "los-altos-guest",
  idName: "guest_id",
  columns: {
    name: required(as.text, "firstName", "lastName"),
    email: required(as.email),
    phone: optional(as.text, "phone"),
    kind: optional(as.oneOf("GuestKindEnum", ["sponsor", "chaperone", "judge"]), "guestKind"),
    signed_waiver: { ...optional(as.boolean, "waiverOnPaper"), modifyOnly: true },
  },
  searched: ["name", "email", "phone"],
};

export function columnsOf({ columns }: Roster, email: string, answers: Answers): as.Values {
  const shown = ({ keys, list }: Column): as.Value => {
    const parts = keys.flatMap((key) => answers[key] ?? []);
    return parts.length > 1 ? parts.join(list ? ", " : " ") : (parts[0] ?? null);
  };
  const values = Object.entries(columns).map(([name, column]) => [name, shown(column)]);
  return { ...Object.fromEntries(values), email };
}

function partsOf({ keys, list }: Column, value: as.Value): (Answer | null)[] {
  if (typeof value !== "string") return [value];
  if (list) {
    // The text must read back as it was sent.
    const items = splitList(value);
    return [items.join(", ") === value ? items : value.split(", ")];
  }
  return keys.length > 1 ? value.split(/ (.*)/s) : [value];
}

export function answersOf({ columns }: Roster, values: as.Values): Record<string, Answer | null> {
  const answers = Object.entries(columns).flatMap(([name, column]) => {
    const value = values[name];
    if (value === undefined) return [];
    const parts = partsOf(column, value);
    return column.keys.map((key, index) => [key, parts[index] ?? null]);
  });
  return Object.fromEntries(answers);
}

export function readSignUp({ columns }: Roster, fields: Fields): as.Values {
  const values = Object.entries(columns).flatMap(([name, { read, required, modifyOnly }]) => {
    const given = modifyOnly ? null : (fields[name] ?? null);
    if (given === null && required) throw as.bad(name, as.MISSING);
    return given === null ? [] : [[name, read(given, name)]];
  });
  return Object.fromEntries(values);
}

/** The columns that differ from `shown`. Null or an empty text clears an optional one. */
export function readChanges({ columns }: Roster, fields: Fields, shown: as.Values): as.Values {
  const values = Object.entries(columns).flatMap(([name, { read, required }]) => {
    const given = fields[name];
    // Clients send back whole rows, also of people whose own form lacks some of the columns.
    if (given === undefined || given === shown[name]) return [];
    const value = !required && (given === null || given === "") ? null : read(given, name);
    return value === shown[name] ? [] : [[name, value]];
  });
  return Object.fromEntries(values);
}
