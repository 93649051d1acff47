import type { Thing } from "../../kernel/uses/uses.ts";
import type { Form, Question } from "../../model/forms/definition.ts";
import { valueKindOf } from "../../model/forms/values.ts";

/** To a filter, a question that staff cannot read, or that takes another kind of answer, is gone. */
function stillServes(before: Question, after: Question): boolean {
  const isHiddenNow = before.read.includes("staff") && !after.read.includes("staff");
  return !isHiddenNow && valueKindOf(before) === valueKindOf(after);
}

/** The questions, choices and rubric categories of `before` that none of `remaining` keeps. */
export function thingsLost(before: Form, remaining: readonly Form[]): Thing[] {
  const form = before.key;
  const questions = remaining.flatMap((each) => each.questions);
  const categories = remaining.flatMap((each) => each.rubric);
  const ofQuestions = before.questions.flatMap((question): Thing[] => {
    const { key, choices = [] } = question;
    const kept = questions.filter((each) => each.key === key && stillServes(question, each));
    if (kept.length === 0) return [{ kind: "question", key, form }];
    const offered = new Set(kept.flatMap((each) => each.choices ?? []));
    return choices
      .filter((choice) => !offered.has(choice))
      .map((choice) => ({ kind: "choice", key, choice, form }));
  });
  const ofRubric = before.rubric
    .filter(({ key }) => !categories.some((each) => each.key === key))
    .map(({ key }): Thing => ({ kind: "category", key, form }));
  return [...ofQuestions, ...ofRubric];
}
