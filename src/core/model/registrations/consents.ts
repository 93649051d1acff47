// A consent is its giver's. An answer that staff or a file entered is marked with its source, and
// nobody but the person can undo the person's own No.
//
// A stored answer with no mark is the person's own. "applicant" marks one that they took away,
// which is a No as well.
import { type SQL, sql } from "drizzle-orm";
import { jsonPatch } from "../../../platform/sql.ts";
import type { FieldError } from "../../kernel/refusals.ts";
import { COMMON_QUESTIONS } from "../forms/common-questions.ts";
import type { Answers, Form, Question } from "../forms/definition.ts";
import { GUARDIAN_KEYS } from "../forms/minors.ts";
import { type AnswerChanges, foldedChanges, mergedAnswers } from "./answers-sql.ts";
import { type ConsentSource, type Registration, registrations } from "./tables.ts";

type Consents = Pick<Registration, "answers" | "consentSources">;

/** A null removes the mark. */
export type SourceChanges = Record<string, ConsentSource | null>;

/** Who writes on the person's behalf. */
export type Proxy = Exclude<ConsentSource, "applicant">;

/** A tick box that a form invents for staff alone is not the applicant's consent. */
const isConsent = ({ key, type, write }: Question): boolean =>
  type === "consent" && (write.includes("applicant") || key in COMMON_QUESTIONS);

export function consentKeys(forms: readonly Form[]): string[] {
  const questions = forms.flatMap((form) => form.questions.filter(isConsent));
  return [...new Set(questions.map(({ key }) => key))];
}

function isOwnNo({ answers, consentSources }: Consents, key: string): boolean {
  const source = consentSources[key];
  return answers[key] === undefined ? source === "applicant" : !answers[key] && !source;
}

/** An error for each of the person's own Nos that someone else's changes would undo. */
export function overruledNos(form: Form, before: Consents, changes: AnswerChanges): FieldError[] {
  return consentKeys([form])
    .filter((key) => key in changes && changes[key] !== false && isOwnNo(before, key))
    .map((key) => ({
      field: `answers.${key}`,
      code: "consent_refused",
      message: "They said No themselves, so only they can change it.",
    }));
}

/** How the marks change with changes to one person's answers. */
export function sourcesOf(
  form: Form,
  before: Consents | undefined,
  changes: AnswerChanges,
  source: ConsentSource,
): SourceChanges {
  const marks: SourceChanges = {};
  for (const key of consentKeys([form]).filter((each) => each in changes)) {
    const isRemoved = changes[key] === null;
    if (source === "applicant") marks[key] = isRemoved ? source : null;
    else marks[key] = isRemoved || (before && isOwnNo(before, key)) ? null : source;
  }
  const differing = Object.entries(marks).filter(
    ([key, mark]) => mark !== (before?.consentSources[key] ?? null),
  );
  return Object.fromEntries(differing);
}

/** The `set` that stores those marks. */
export function markedSources(marks: SourceChanges): { consentSources?: SQL } {
  if (Object.keys(marks).length === 0) return {};
  return { consentSources: jsonPatch(registrations.consentSources, marks) };
}

/** Which of the shown answers someone else entered, and who. */
export function enteredConsents(
  { consentSources }: Consents,
  shown: Answers,
): Record<string, Proxy> {
  const entered: Record<string, Proxy> = {};
  for (const [key, source] of Object.entries(consentSources)) {
    if (source !== "applicant" && key in shown) entered[key] = source;
  }
  return entered;
}

// The rest is for writes to many people at once. Each is about the row of `registrations` in scope.

/** 'true', 'false', 'null' for a removal, or null where the JSON object lacks the key. */
const stateIn = (json: SQL): SQL => sql`json_type(${json}, '$."' || consent.value || '"')`;

const storedState = stateIn(sql`${registrations.answers}`);
const storedSource = sql`(${registrations.consentSources} ->> ('$."' || consent.value || '"'))`;
const isOwnNoSql = sql`((${storedState} is 'false' and ${storedSource} is null)
  or (${storedState} is null and ${storedSource} is 'applicant'))`;

const eachConsent = (forms: readonly Form[]): SQL =>
  sql`json_each(${JSON.stringify(consentKeys(forms))}) as consent`;

/**
 * `given`, a JSON object of answers in which null removes one, less what `proxy` may not change:
 * - A No stays, unless a file entered it and a file now corrects it. A new No is always taken.
 * - A file's blank takes away only what a file entered.
 * - A guardian who has consented stays as named.
 */
export function allowedAnswersSql(forms: readonly Form[], given: SQL, proxy: Proxy): SQL {
  const isFile = sql.raw(proxy === "import" ? "true" : "false");
  const isKept = sql`not (${isFile} and ${storedSource} is 'import') and (
    ${storedState} is 'false' or ${isOwnNoSql} or (${isFile} and ${stateIn(given)} is 'null'))`;
  const guardians = sql`json_each(${JSON.stringify(GUARDIAN_KEYS)})`;
  return sql`json_patch(${given}, (select json_group_object(kept.value, null) from (
    select consent.value from ${eachConsent(forms)} where ${isKept}
    union all select value from ${guardians} where ${registrations.guardianConsentedAt} is not null
  ) as kept))`;
}

/** `consentSources` once `proxy` has changed the stored answers into `answers`. */
export function sourcesAfterSql(forms: readonly Form[], answers: SQL, proxy: Proxy): SQL {
  return sql`json_patch(${registrations.consentSources}, (
    select json_group_object(consent.value, iif(${stateIn(answers)} is null, null, ${proxy}))
    from ${eachConsent(forms)} where ${stateIn(answers)} is not ${storedState}))`;
}

export interface MergeForMany {
  set: { answers: SQL; foldedAnswers: SQL; consentSources?: SQL };
  /** Whether the row keeps an answer that the changes would have replaced. */
  keepsSome: SQL;
}

/** `mergedAnswers` for a bulk edit, which changes in each row only what staff may change. */
export function mergeForMany(form: Form, changes: AnswerChanges): MergeForMany {
  const guardedKeys = [...consentKeys([form]), ...GUARDIAN_KEYS];
  const part = (isGuarded: boolean): AnswerChanges =>
    Object.fromEntries(
      Object.entries(changes).filter(([key]) => guardedKeys.includes(key) === isGuarded),
    );
  const [guarded, rest] = [part(true), mergedAnswers(part(false))];
  if (Object.keys(guarded).length === 0) return { set: rest, keepsSome: sql`false` };

  const allowed = (given: object): SQL =>
    allowedAnswersSql([form], sql`${JSON.stringify(given)}`, "staff");
  const answers = sql`json_patch(${rest.answers}, ${allowed(guarded)})`;
  return {
    set: {
      answers,
      foldedAnswers: sql`json_patch(${rest.foldedAnswers}, ${allowed(foldedChanges(guarded))})`,
      consentSources: sourcesAfterSql([form], answers, "staff"),
    },
    keepsSome: sql`(${answers} is not ${jsonPatch(rest.answers, guarded)})`,
  };
}
