// The pages show a field's fault as it comes, so zod's own wording is replaced by these sentences.
import type * as z from "zod";

type Issue = z.core.$ZodRawIssue;

const TYPES: Readonly<Record<string, string>> = {
  string: "Must be text.",
  number: "Must be a number.",
  int: "Must be a whole number.",
  boolean: "Must be true or false.",
  array: "Must be a list.",
  tuple: "Must be a list.",
  object: "Must be a set of named fields.",
  record: "Must be a set of named fields.",
};

const FORMATS: Readonly<Record<string, string>> = {
  email: "Must be an email address.",
  url: "Must be a web address, such as https://example.org.",
  date: "Must be a date, such as 2027-01-31.",
  datetime: "Must be a date and a time with its zone, such as 2027-01-31T12:00:00Z.",
  uuid: "Must be a UUID.",
};

const OPTIONS_NAMED = 12;

const counted = (count: number | bigint, one: string): string =>
  `${count.toLocaleString("en")} ${one}${count === 1 ? "" : "s"}`;

function tooSmall({ origin, minimum, inclusive }: Issue & { code: "too_small" }): string {
  if (origin === "string") {
    return minimum === 1
      ? "Must not be empty."
      : `Must have at least ${counted(minimum, "character")}.`;
  }
  if (origin === "array") {
    return minimum === 1
      ? "Must have at least one item."
      : `Must have at least ${counted(minimum, "item")}.`;
  }
  return `Must be ${inclusive === false ? "more than" : "at least"} ${minimum.toLocaleString("en")}.`;
}

function tooBig({ origin, maximum, inclusive }: Issue & { code: "too_big" }): string {
  if (origin === "string") return `Must have at most ${counted(maximum, "character")}.`;
  if (origin === "array") return `Must have at most ${counted(maximum, "item")}.`;
  return `Must be ${inclusive === false ? "less than" : "at most"} ${maximum.toLocaleString("en")}.`;
}

function notAmong(options: readonly unknown[]): string {
  if (options.length > OPTIONS_NAMED) return "Must be one of the choices.";
  return options.length === 1 ? `Must be ${options[0]}.` : `Must be one of: ${options.join(", ")}.`;
}

/** For zod's `error` option. A message that a schema gives itself comes first. */
export function plainMessage(issue: Issue): string {
  switch (issue.code) {
    case "invalid_type":
      // An empty control is sent as null.
      if (issue.input === null || issue.input === undefined) return "This is required.";
      return TYPES[issue.expected] ?? "This is the wrong kind of value.";
    case "too_small":
      return tooSmall(issue);
    case "too_big":
      return tooBig(issue);
    case "invalid_format":
      if (issue.input === "") return "Must not be empty.";
      return FORMATS[issue.format] ?? "This is not written in a way that is taken here.";
    case "invalid_value":
      return notAmong(issue.values);
    case "not_multiple_of":
      return `Must be a multiple of ${issue.divisor}.`;
    case "invalid_key":
    case "invalid_element":
      return issue.issues[0]?.message ?? "This is not valid.";
    default:
      return "This is not a value that is taken here.";
  }
}
