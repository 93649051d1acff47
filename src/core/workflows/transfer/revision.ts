// What an import changes in a registration that is already there. A correction first takes back
// what the import wrote before, and an undo only does that. Both leave what anyone has changed since.
import { isDeepStrictEqual as isSame } from "node:util";
import type { Filled, ImportedRow, Replaced } from "../../features/transfer/tables.ts";
import type { Answers, Form, StoredForm } from "../../model/forms/definition.ts";
import { GUARDIAN_KEYS } from "../../model/forms/minors.ts";
import { everyQuestion } from "../../model/forms/removed.ts";
import { withChanges } from "../../model/forms/validate.ts";
import type { AnswerChanges } from "../../model/registrations/answers-sql.ts";
import { consentKeys, type SourceChanges } from "../../model/registrations/consents.ts";
import type { Existing } from "./existing.ts";
import type { ImportRow } from "./rows.ts";

type Times = Omit<Filled, "answers">;

export interface Revision {
  existing: Existing;
  answers: AnswerChanges;
  consentSources: SourceChanges;
  /** Only what changes. */
  facts: Partial<Times> & { form?: string };
  /** Takes back the admission that the import itself gave. */
  endsAdmission: boolean;
  /** The file says that they are not coming, or not yet, but it may not change that here. */
  keepsStatus: boolean;
  /** What to keep for a later correction or undo. Null where nothing of the import is left. */
  imported: ImportedRow | null;
}

export interface Revising {
  /** The keys of the event's consents. */
  consents: readonly string[];
  /** By form, the keys of the questions that it no longer asks. */
  removed: ReadonlyMap<string, readonly string[]>;
  /** The file's answers replace those of people whom this import did not register. */
  updates: boolean;
}

export function revisingOf(forms: readonly StoredForm[], updates: boolean): Revising {
  return {
    consents: consentKeys(forms.map((form) => ({ ...form, questions: everyQuestion(form) }))),
    removed: new Map(
      forms.map(({ key, removed }) => [key, removed.questions.map((each) => each.key)]),
    ),
    updates,
  };
}

export const changesRegistration = ({
  answers,
  consentSources,
  facts,
  endsAdmission,
}: Revision): boolean =>
  endsAdmission || [answers, consentSources, facts].some((part) => Object.keys(part).length > 0);

/** The registration as the import left it. */
function asLeft(existing: Existing): Filled {
  const { answers, submittedAt, withdrawnAt } = existing.past ?? existing;
  const rewritten = existing.imported?.rewritten;
  return {
    submittedAt,
    withdrawnAt,
    ...rewritten,
    answers: withChanges(answers, rewritten?.answers ?? {}),
  };
}

/** What stood under each answer that the import wrote. */
function replacedBy({ imported }: Existing, left: Filled): Replaced {
  const own = imported ? Object.keys(left.answers) : [];
  const blanks = Object.fromEntries(own.map((key) => [key, null]));
  return imported?.replaced ?? { answers: blanks, consentSources: {} };
}

function reviseAnswers(
  existing: Existing,
  left: Filled,
  given: Answers,
  { consents, spared }: { consents: readonly string[]; spared: readonly string[] },
): Pick<Revision, "answers" | "consentSources"> & { replaced: Replaced } {
  const before = replacedBy(existing, left);
  const [answers, consentSources]: [AnswerChanges, SourceChanges] = [{}, {}];
  const replaced: Replaced = { answers: {}, consentSources: {} };

  for (const key of new Set([...Object.keys(before.answers), ...Object.keys(given)])) {
    const isConsent = consents.includes(key);
    const wasWritten = key in before.answers;
    const [stored, storedSource] = [
      existing.answers[key] ?? null,
      existing.consentSources[key] ?? null,
    ];
    const original = wasWritten ? (before.answers[key] ?? null) : stored;
    const originalSource = wasWritten ? (before.consentSources[key] ?? null) : storedSource;
    const remember = (): void => {
      replaced.answers[key] = original;
      if (originalSource) replaced.consentSources[key] = originalSource;
    };

    const isLeftAlone =
      spared.includes(key) ||
      !isSame(stored, left.answers[key] ?? null) ||
      // Someone who gives the file's answer again makes it their own.
      (isConsent && wasWritten && storedSource !== "import") ||
      (existing.guardianConsentedAt !== null && GUARDIAN_KEYS.includes(key));
    if (isLeftAlone) {
      if (wasWritten) remember();
      continue;
    }

    const isNo = original === false || (original === null && originalSource === "applicant");
    const stands = isConsent
      ? isNo && originalSource !== "import"
      : key === "guardianEmail" && original !== null;
    const answer = stands ? original : (given[key] ?? original);
    const isFiles = !isSame(answer, original);
    if (isFiles) remember();
    if (!isSame(answer, stored)) answers[key] = answer;
    const source = isFiles ? "import" : originalSource;
    if (isConsent && source !== storedSource) consentSources[key] = source;
  }
  return { answers, consentSources, replaced };
}

/** The times that the row gives someone whom the import registered. */
function reviseTimes(existing: Existing, left: Filled, row: ImportRow): Partial<Times> {
  // A row with no time of its own has that of the first import, however often it is corrected.
  const submittedAt =
    row.submittedAt === null ? null : Math.min(row.submittedAt, existing.createdAt);
  const withdrawnAt =
    row.withdrawnAt === null ? null : (existing.withdrawnAt ?? existing.createdAt);
  const isKept = existing.reasonToKeep !== null;
  const times: Partial<Times> = {};
  if (existing.submittedAt !== left.submittedAt || existing.withdrawnAt !== left.withdrawnAt)
    return times;
  if (submittedAt !== existing.submittedAt && !(isKept && submittedAt === null))
    times.submittedAt = submittedAt;
  if (withdrawnAt !== existing.withdrawnAt && !(isKept && withdrawnAt !== null))
    times.withdrawnAt = withdrawnAt;
  return times;
}

export function noRevision(existing: Existing): Revision {
  const nothing = { answers: {}, consentSources: {}, facts: {} };
  return {
    existing,
    ...nothing,
    endsAdmission: false,
    keepsStatus: false,
    imported: existing.imported,
  };
}

/** With no `row`, the file no longer lists them, or the import is being undone. */
export function revise(
  existing: Existing,
  row: ImportRow | undefined,
  revising: Revising,
): Revision {
  const { imported, past } = existing;
  const left = asLeft(existing);
  const isMade = imported !== null && imported.replaced === null;
  const isFree = isMade && existing.reasonToKeep === null;
  // A registration keeps to its form, unless nobody but the import has had a hand in it.
  const fits = (form: Form): boolean => form.key === existing.form || isFree;
  const applies = row && fits(row.form) && (isMade || revising.updates);
  if (isMade && !applies) return noRevision(existing);

  // No column can fill a removed question, so a correction says nothing about its answers.
  const spared = (row && revising.removed.get(existing.form)) ?? [];
  const given = applies ? row.answers : {};
  const { replaced, ...changes } = reviseAnswers(existing, left, given, { ...revising, spared });
  const times = isMade && row ? reviseTimes(existing, left, row) : {};
  const after = { ...existing, ...times };
  const isOut = row && (row.withdrawnAt !== null || (isMade && row.submittedAt === null));
  const revision = {
    existing,
    ...changes,
    facts: { ...times, ...(applies && row.form.key !== existing.form && { form: row.form.key }) },
    endsAdmission: isFree && existing.decision !== null && !row?.mayAttend,
    keepsStatus: Boolean(isOut) && after.withdrawnAt === null && after.submittedAt !== null,
    imported: null,
  };
  if (!isMade && Object.keys(replaced.answers).length === 0) return revision;

  // The history's next row shows what the import wrote, unless it also holds another's changes.
  const isAlone = past === null && !imported?.rewritten;
  const answers = { ...imported?.rewritten?.answers, ...changes.answers };
  const rewritten = { ...imported?.rewritten, ...times, answers };
  const hasRewritten = Object.keys(answers).length > 0 || Object.keys(rewritten).length > 1;
  return {
    ...revision,
    imported: {
      mayAttend: isMade && Boolean(row?.mayAttend),
      version: isAlone
        ? existing.version + Number(changesRegistration(revision))
        : (imported?.version ?? past?.version ?? 0),
      rewritten: !isAlone && hasRewritten ? rewritten : null,
      replaced: isMade ? null : replaced,
    },
  };
}

/** Whether anything about them has to be stored. */
export const needsWriting = (revision: Revision): boolean =>
  changesRegistration(revision) || !isSame(revision.imported, revision.existing.imported);
