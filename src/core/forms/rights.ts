import { Refusal } from "../refusals.ts";
import type { Answers, Audience, Form, Question } from "./definition.ts";

export function formByKey(event: { forms: readonly Form[] }, key: string): Form {
  const form = event.forms.find((candidate) => candidate.key === key);
  if (!form) throw new Refusal("form_not_found", { message: `This event has no form "${key}".` });
  return form;
}

export function readableQuestions(form: Form, audience: Audience): Question[] {
  return form.questions.filter(({ read }) => read.includes(audience));
}

export function answersTo(questions: readonly Question[], answers: Answers): Answers {
  const chosen: Answers = {};
  for (const { key } of questions) {
    const answer = answers[key];
    if (answer !== undefined) chosen[key] = answer;
  }
  return chosen;
}
