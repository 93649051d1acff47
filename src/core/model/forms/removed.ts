// A key keeps its meaning after it has left a form, because answers and marks stay stored under it.
import { isAskedOf } from "./asked.ts";
import type { Answers, Audience, Form, Question, Removed, StoredForm } from "./definition.ts";
import type { Occasion } from "./minors.ts";
import { answersTo } from "./rights.ts";

const MAX_REMOVED_LABELS = 500;

export const hasKey = (list: readonly { key: string }[], key: string): boolean =>
  list.some((item) => item.key === key);

/** The questions that the form asks, and then those that it once asked. */
export function everyQuestion({ questions, removed }: StoredForm): Question[] {
  return [...questions, ...removed.questions];
}

/** What has left the form once `after` replaces it. A key that is sent again comes back. */
export function removedAfter(before: StoredForm | undefined, after: Form): Removed {
  if (!before) return { questions: [], rubric: [] };
  return {
    questions: everyQuestion(before).filter(({ key }) => !hasKey(after.questions, key)),
    rubric: [...before.rubric, ...before.removed.rubric].filter(
      ({ key }) => !hasKey(after.rubric, key),
    ),
  };
}

/**
 * A removed choice keeps its label, since people may hold it. A program that sends no labels at
 * all knows nothing of them, so it changes none.
 */
function withLastingLabels({ choiceLabels, ...question }: Question, before?: Question): Question {
  if (question.type !== "choice" && question.type !== "choices") return question;
  const offered = new Set(question.choices);
  const earlier = Object.entries(before?.choiceLabels ?? {});
  const labels = [
    ...new Map([
      ...earlier.filter(([value]) => !choiceLabels || !offered.has(value)),
      ...Object.entries(choiceLabels ?? {}),
    ]),
  ].filter(([value, label]) => value !== label);
  const kept = [
    ...labels.filter(([value]) => !offered.has(value)).slice(-MAX_REMOVED_LABELS),
    ...labels.filter(([value]) => offered.has(value)),
  ];
  return kept.length > 0 ? { ...question, choiceLabels: Object.fromEntries(kept) } : question;
}

/** The form as it is stored when it replaces `before`. */
export function keepingLabels(form: Form, before: StoredForm | undefined): Form {
  const earlier = new Map(before && everyQuestion(before).map((each) => [each.key, each]));
  const questions = form.questions.map((each) => withLastingLabels(each, earlier.get(each.key)));
  return { ...form, questions };
}

/** Answers to removed questions that the audience could read, if the person was asked them. */
export function removedAnswers(
  occasion: Occasion,
  form: StoredForm,
  audience: Audience,
  answers: Answers,
): Answers {
  const asItWas = { ...form, questions: everyQuestion(form) };
  const asked = form.removed.questions.filter(
    (question) =>
      question.read.includes(audience) && isAskedOf(occasion, asItWas, question, answers),
  );
  return answersTo(asked, answers);
}

/**
 * The question behind each stored answer that the applicant may read, asked or not. A draft that
 * has moved also holds answers to another form.
 */
export function questionsAnswered(
  own: StoredForm,
  forms: readonly StoredForm[],
  answers: Answers,
): Question[] {
  const known = [own, ...forms].flatMap(everyQuestion);
  return Object.keys(answers)
    .flatMap((key) => known.find((question) => question.key === key) ?? [])
    .filter(({ read }) => read.includes("applicant"));
}
