import { ApiError } from "../../data/api.ts";

export const linesOf = (text: string): string[] =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

const wordsOf = (text: string): string[] =>
  text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? [];

/** "Spring Hack 2027" as `spring-hack-2027`. */
export const slugOf = (name: string): string => wordsOf(name).join("-");

/** "Favourite editor?" as `favouriteEditor`, numbered if that is taken. */
export function keyFor(label: string, taken: readonly { key: string }[]): string {
  const joined = wordsOf(label)
    .slice(0, 4)
    .join(" ")
    .replace(/^[^a-z]+/, "");
  const stem =
    joined.replace(/ (.)/g, (_, first: string) => first.toUpperCase()).slice(0, 60) || "question";
  let key = stem;
  for (let number = 2; taken.some((other) => other.key === key); number += 1) key = stem + number;
  return key;
}

/**
 * For `catch`: renames a refusal's fields to match a form's controls. It drops `prefix`, and
 * a list item's index, because one control holds the whole list.
 */
export function atControls(prefix = ""): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof ApiError)) throw error;
    const errors = error.errors.map(({ field, ...rest }) => ({
      ...rest,
      field: (field.startsWith(prefix) ? field.slice(prefix.length) : field).replace(/\.\d+$/, ""),
    }));
    throw new ApiError(error.status, { code: error.code, detail: error.message, errors });
  };
}
