// Each way in which a change to a form can reach people, with the condition that finds them.

import { eq, isNotNull, isNull, not, type SQL, sql } from "drizzle-orm";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { labelOf } from "../../../shared/choices.ts";
import { ifApplicable, isApplication } from "../../features/review/rubric.ts";
import { reviews } from "../../features/review/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { isAskedSql } from "../../model/forms/asked.ts";
import { conditionSql } from "../../model/forms/conditions.ts";
import {
  type Audience,
  type Form,
  fileKindSchema,
  type Question,
} from "../../model/forms/definition.ts";
import { minorSql } from "../../model/forms/minors.ts";
import { hasKey } from "../../model/forms/removed.ts";
import { isSame } from "../../model/registrations/edit.ts";
import { sharedWithSponsorsSql } from "../../model/registrations/sponsors.ts";
import { registrations } from "../../model/registrations/tables.ts";

export const EFFECT_KINDS = [
  "questionRemoved",
  "questionRestored",
  "questionReworded",
  "answersHidden",
  "answersShown",
  "answerMissing",
  "answersUnfit",
  "newReaders",
  "choiceRemoved",
  "choiceReworded",
  "sharingEnded",
  "categoryRemoved",
  "categoryRestored",
  "categoryAdded",
  "scoresChanged",
  "minorsAdded",
  "minorsRemoved",
  "fileMissing",
  "answersLocked",
] as const;

export interface Effect {
  kind: (typeof EFFECT_KINDS)[number];
  /** Of the question or category. */
  key?: string;
  choice?: string;
  message: string;
  /** True of the row of `registrations` in scope, if the effect reaches that person. */
  reaches: SQL;
  /** What a count of them would tell. */
  reveals?: Question | "marks";
}

export interface FormChange {
  before: Form;
  after: Form;
}

const letsApplicantsStopSharing = ({ questions }: Form): boolean =>
  questions.some(({ key, write }) => key === "shareWithSponsors" && write.includes("applicant"));

/** Sharing with sponsors ends if the new form no longer lets applicants take that consent back. */
export function endsSharing({ before, after }: FormChange): boolean {
  return letsApplicantsStopSharing(before) && !letsApplicantsStopSharing(after);
}

export const isSharingSql: SQL = sql`${answerSql("shareWithSponsors")} is true`;

const READERS: Record<Audience, string> = {
  applicant: "the applicants themselves",
  staff: "organisers",
  reviewer: "reviewers",
  door: "volunteers at the door",
  sponsor: "sponsors",
};

const isAnswered = ({ key }: Question): SQL => isNotNull(answerSql(key));

const isRequired = (question: Question | undefined): boolean =>
  Boolean(question?.save.required || question?.submit.required);

const about =
  (question: Question, reveals = question) =>
  (kind: Effect["kind"], reaches: SQL, message: string): Effect => ({
    kind,
    key: question.key,
    reaches,
    message,
    reveals,
  });

/** Everything on which it depends whether the question is asked. */
function conditionsOf(form: Form, question: Question | undefined): unknown[] {
  if (!question?.askIf) return [];
  const subject = form.questions.find(({ key }) => key === question.askIf?.question);
  return [question.askIf, form.adultAge, ...conditionsOf(form, subject)];
}

/** Stored answers that would come into view or leave it, and so change what filters match. */
export function* effectsOnAsking(ctx: EventContext, change: FormChange): Iterable<Effect> {
  const { before, after } = change;
  for (const question of after.questions) {
    const old = before.questions.find(({ key }) => key === question.key);
    if (old && isSame(conditionsOf(before, old), conditionsOf(after, question))) continue;
    const effect = about(question, old);
    const isShown = allOf(isAnswered(question), isAskedSql(ctx, after, question));
    const name = `“${question.label}”`;
    if (!old) {
      yield effect("questionRestored", isShown, `Their earlier answers show under ${name}.`);
      continue;
    }
    const wasShown = allOf(isAnswered(old), isAskedSql(ctx, before, old));
    yield effect(
      "answersHidden",
      allOf(wasShown, not(isShown)),
      `They are no longer asked ${name}. Their answers are not shown, counted or exported.`,
    );
    yield effect(
      "answersShown",
      allOf(isShown, not(wasShown)),
      `They are asked ${name} again, and their earlier answers count.`,
    );
  }
}

function* effectsOnChoices(old: Question, question: Question, wasAsked: SQL): Iterable<Effect> {
  const effect = about(question, old);
  for (const choice of old.choices ?? []) {
    const holds = conditionSql({ question: old.key, is: "oneOf", value: [choice] }, old);
    const reaches = allOf(holds, wasAsked);
    const [was, is] = [labelOf(old, choice), labelOf(question, choice)];
    if (question.choices && !question.choices.includes(choice)) {
      const message = `They chose “${was}”, which is no longer offered. They keep it until they change it.`;
      yield { ...effect("choiceRemoved", reaches, message), choice };
    } else if (was !== is) {
      const message = `They chose “${was}”, and their answer will read “${is}”.`;
      yield { ...effect("choiceReworded", reaches, message), choice };
    }
  }
}

function* effectsOnOldQuestions(ctx: EventContext, change: FormChange): Iterable<Effect> {
  const { before, after } = change;
  for (const old of before.questions) {
    const question = after.questions.find(({ key }) => key === old.key);
    const effect = about(old);
    const wasAsked = isAskedSql(ctx, before, old);
    const answered = allOf(isAnswered(old), wasAsked);
    if (!question) {
      const message = `Their answers to “${old.label}” are no longer shown or counted. They stay in the organisers' export and in each person's own data.`;
      yield effect("questionRemoved", answered, message);
      continue;
    }
    if (question.label !== old.label) {
      const message = `They answered “${old.label}”, and their answers will stand under “${question.label}”. If that asks something else, add a new question instead.`;
      yield effect("questionReworded", answered, message);
    }
    for (const reader of question.read.filter((each) => !old.read.includes(each))) {
      const reached = allOf(
        answered,
        reader === "sponsor" ? sharedWithSponsorsSql(ctx) : undefined,
      );
      const message = `Their answers to “${question.label}” become visible to ${READERS[reader]}.`;
      yield effect("newReaders", reached, message);
    }
    yield* effectsOnChoices(old, question, wasAsked);
  }
}

function* effectsOfRequiring(ctx: EventContext, { before, after }: FormChange): Iterable<Effect> {
  for (const question of after.questions.filter(isRequired)) {
    const old = before.questions.find(({ key }) => key === question.key);
    const wasRequired = old && isRequired(old) && old.type === question.type;
    if (wasRequired && isSame(conditionsOf(before, old), conditionsOf(after, question))) continue;
    const lacks = (form: Form, asked: Question): SQL =>
      allOf(
        isAskedSql(ctx, form, asked),
        asked.type === "consent"
          ? sql`${answerSql(asked.key)} is not true`
          : not(isAnswered(asked)),
      );
    const lacked = old && isRequired(old) ? lacks(before, old) : sql`0`;
    const next =
      question.stage === "rsvp"
        ? "It is needed to say Yes to an offer, and RSVPs already given stand."
        : "Drafts need it before they are submitted, and submitted applications stand.";
    yield about(question, old)(
      "answerMissing",
      allOf(lacks(after, question), not(lacked)),
      `They have not answered “${question.label}”. ${next}`,
    );
  }
}

function* effectsOnRubric({ before, after }: FormChange): Iterable<Effect> {
  const hasMark = (key?: string): SQL =>
    anyRow(
      reviews,
      eq(reviews.registrationId, registrations.id),
      key === undefined ? undefined : eq(reviews.category, key),
    );
  const effect = (kind: Effect["kind"], key: string, reaches: SQL, message: string): Effect => ({
    kind,
    key,
    reaches: allOf(isApplication, reaches),
    message,
    reveals: "marks",
  });
  for (const { key, label } of before.rubric.filter(({ key }) => !hasKey(after.rubric, key))) {
    const message = `Their marks for “${label}” are kept, and no longer count towards their scores.`;
    yield effect("categoryRemoved", key, hasMark(key), message);
  }
  for (const category of after.rubric) {
    const { key, label, weight, max, markIf } = category;
    const old = before.rubric.find((each) => each.key === key);
    if (old) {
      if (isSame([old.weight, old.max, old.markIf], [weight, max, markIf])) continue;
      const message = `Their scores are worked out again with the new “${label}”. Each mark keeps its share of the scale that it was given on.`;
      yield effect("scoresChanged", key, hasMark(), message);
      continue;
    }
    const applies = ifApplicable(category, sql`1`);
    yield effect(
      "categoryRestored",
      key,
      allOf(hasMark(key), applies),
      `Their earlier marks count under “${label}”.`,
    );
    yield effect(
      "categoryAdded",
      key,
      allOf(hasMark(), not(hasMark(key)), applies),
      `They have been reviewed, and need a mark for “${label}”. Their scores stand until they have one.`,
    );
  }
}

function* effectsOfOptions(ctx: EventContext, change: FormChange): Iterable<Effect> {
  const { before, after } = change;
  if (endsSharing(change)) {
    const message = "Their consent to share with sponsors ends for good.";
    yield { kind: "sharingEnded", key: "shareWithSponsors", reaches: isSharingSql, message };
  }
  if (before.adultAge !== after.adultAge) {
    const minorOn = (form: Form): SQL =>
      minorSql({ ...ctx, event: { ...ctx.event, forms: [form] } });
    const [was, is] = [minorOn(before), minorOn(after)];
    const added = "They count as minors, for whom the door asks for a guardian's consent.";
    yield { kind: "minorsAdded", reaches: allOf(is, not(was)), message: added };
    const removed = "They no longer count as minors, and need no guardian.";
    yield { kind: "minorsRemoved", reaches: allOf(was, not(is)), message: removed };
  }
  for (const file of fileKindSchema.options) {
    if (after.files[file] !== "required" || before.files[file] === "required") continue;
    yield {
      kind: "fileMissing",
      reaches: isNull(sql`${registrations.files} -> ${file}`),
      message: `They have not uploaded a ${file}. Drafts need one before they are submitted, and submitted applications stand.`,
    };
  }
  if (after.lockOnSubmit && !before.lockOnSubmit) {
    const message = "They have submitted, and can no longer change their answers.";
    yield { kind: "answersLocked", reaches: isNotNull(registrations.submittedAt), message };
  }
}

export function effectsOf(ctx: EventContext, change: FormChange): Effect[] {
  return [
    ...effectsOfOptions(ctx, change),
    ...effectsOnRubric(change),
    ...effectsOnOldQuestions(ctx, change),
    ...effectsOnAsking(ctx, change),
    ...effectsOfRequiring(ctx, change),
  ];
}
