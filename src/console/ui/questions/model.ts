import { labelOf } from "../../../shared/choices.ts";
import type { Schemas } from "../../data/api.ts";

export type Question = Schemas.Question;

export type Answers = Schemas.Registration["answers"];

export type Answer = Answers[string];

/** By question key. Null takes an answer away. */
export type AnswerChanges = Record<string, Answer | null>;

export function withChanges(answers: Answers, changes: AnswerChanges): Answers {
  const entries = Object.entries({ ...answers, ...changes });
  return Object.fromEntries(entries.filter(([, answer]) => answer !== null)) as Answers;
}

export function isRequired({ save, submit }: Question): boolean {
  return Boolean(save?.required || submit?.required);
}

export interface Section {
  title: string | undefined;
  questions: Question[];
}

/** In the order in which each heading first appears. */
export function sectionsOf(questions: readonly Question[]): Section[] {
  return [...new Set(questions.map(({ section }) => section))].map((title) => ({
    title,
    questions: questions.filter(({ section }) => section === title),
  }));
}

const countryNames = new Intl.DisplayNames("en", { type: "region" });

/** An answer as a person would say it. */
export function answerText(
  question: Pick<Question, "type" | "choiceLabels">,
  answer: Answer,
): string {
  const { type } = question;
  if (typeof answer === "boolean") return answer ? "Yes" : "No";
  if (Array.isArray(answer)) return answer.map((value) => labelOf(question, value)).join(", ");
  const text = labelOf(question, String(answer));
  if (type === "country" && /^[A-Z]{2}$/.test(text)) return countryNames.of(text) ?? text;
  if (type === "date" && /^\d{4}-\d\d-\d\d$/.test(text)) {
    return new Date(text).toLocaleDateString(undefined, { dateStyle: "medium", timeZone: "UTC" });
  }
  return text;
}
