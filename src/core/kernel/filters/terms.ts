// One term as SQL that is 0 or 1. The rules are MongoDB's: values of different types are neither
// equal nor ordered, a missing value equals null, and a list passes if any of its items does.
import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { fold } from "../../../platform/text.ts";
import { spellingsOf } from "../../../shared/matching.ts";
import { invalidField } from "../refusals.ts";
import type { Field } from "./catalogue.ts";
import type { Scalar, Term } from "./filter.ts";
import { disjunction, FALSE, type Frame, negation } from "./frame.ts";
import { holdsWordsSql } from "./text.ts";

interface Subject {
  frame: Frame;
  name: string;
  field: Field;
}

const SIGNS = { lt: "<", lte: "<=", gt: ">", gte: ">=" } as const;

const JSON_TYPES = {
  text: "'text'",
  number: "'integer','real'",
  boolean: "'true','false'",
} as const;

type ValueType = keyof typeof JSON_TYPES;

const isoInstant = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** A caller's value as the field stores it. */
export function asStored(name: string, field: Field, value: Scalar): Scalar {
  if (typeof value !== "string") return value;
  if (field.type !== "instant") return field.normalise?.(value) ?? value;
  if (isoInstant.safeParse(value).success) return Date.parse(value);
  throw invalidField(name, "Compare it with an instant, such as 2027-01-31T12:00:00Z.");
}

function typeOf(value: Scalar): ValueType | undefined {
  if (value === null) return undefined;
  return typeof value === "string" ? "text" : (typeof value as ValueType);
}

function columnOf({ frame, name, field }: Subject): SQL {
  return frame.column(`value ${name}`, () => field.value);
}

/** `json_each` gives a lone value as one row and a list as its items. An object's members are left out. */
function anyItem(subject: Subject, condition: SQL): SQL {
  const isItem = subject.field.type === "any" ? sql` and typeof(key)<>'text'` : sql``;
  return sql`exists(select 1 from json_each(${columnOf(subject)}) where ${condition}${isItem})`;
}

/** Whether the value, or an item of it, is of `type` and passes `test`. */
function passes(subject: Subject, type: ValueType | undefined, test: SQL): SQL {
  const { field } = subject;
  if (type === undefined) return FALSE;
  if (field.isJson) {
    return anyItem(subject, sql`type in (${sql.raw(JSON_TYPES[type])}) and atom ${test}`);
  }
  const storedType = field.type === "instant" ? "number" : field.type;
  return storedType === type ? sql`coalesce(${columnOf(subject)} ${test},0)` : FALSE;
}

function isMissing(subject: Subject): SQL {
  return sql`(${columnOf(subject)} is null)`;
}

function isAmong(subject: Subject, given: readonly Scalar[]): SQL {
  const { frame, name, field } = subject;
  const values = given.map((value) => asStored(name, field, value));
  const parts = [...Map.groupBy(values, typeOf)].flatMap(([type, ofType]) => {
    if (type === undefined) {
      return [isMissing(subject), ...(field.isJson ? [anyItem(subject, sql`type='null'`)] : [])];
    }
    const test =
      ofType.length === 1
        ? sql`= ${frame.value(ofType[0])}`
        : sql`in (select value from json_each(${frame.value(ofType)}))`;
    return [passes(subject, type, test)];
  });
  return disjunction(parts);
}

function equals(subject: Subject, value: Scalar | readonly Scalar[]): SQL {
  if (typeof value !== "object" || value === null) return isAmong(subject, [value]);
  if (!subject.field.isJson) return FALSE;
  return sql`(${columnOf(subject)} is ${subject.frame.value(value)})`;
}

/** Nothing where SQL cannot decide the term, and `patterns.ts` must. */
export function termSql(frame: Frame, field: Field, term: Term): SQL | undefined {
  const subject = { frame, field, name: term.field };
  switch (term.op) {
    case "eq":
      return equals(subject, term.value);
    case "ne":
      return negation(equals(subject, term.value));
    case "in":
      return isAmong(subject, term.value);
    case "nin":
      return negation(isAmong(subject, term.value));
    case "exists":
      return term.value ? negation(isMissing(subject)) : isMissing(subject);
    case "size": {
      if (!field.isJson) return FALSE;
      const list = columnOf(subject);
      const length = sql`json_array_length(${list})=${frame.value(term.value)}`;
      return sql`(json_type(${list}) is 'array' and ${length})`;
    }
    case "contains": {
      const { folded, wording } = field;
      if (!folded) return undefined;
      const text = fold(term.value);
      // Every text holds the empty one, but a missing answer is no text.
      if (text === "")
        return sql`(${frame.column(`folded ${term.field}`, () => folded)} is not null)`;
      const spellings = wording ? spellingsOf(text) : [text];
      return holdsWordsSql(frame, [{ name: term.field, folded, wording }], [spellings]);
    }
    case "matches":
      return undefined;
    default: {
      const bound = asStored(term.field, field, term.value);
      return passes(subject, typeOf(bound), sql`${sql.raw(SIGNS[term.op])} ${frame.value(bound)}`);
    }
  }
}
