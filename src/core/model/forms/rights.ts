import { type Answers, type Audience, type Form, HACKER, type Question } from "./definition.ts";
import { formRefusals } from "./refusals.ts";

export function formByKey<Known extends Form>(
  event: { forms: readonly Known[] },
  key: string,
): Known {
  const form = event.forms.find((candidate) => candidate.key === key);
  if (!form) throw formRefusals.form_not_found({ message: `This event has no form "${key}".` });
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

/** The form with this key, or else the first of the kind that the writer may register through. */
export function chooseForm(
  event: { forms: readonly Form[] },
  writer: "applicant" | "staff",
  { form: key, kind }: { form?: string | undefined; kind?: string | undefined },
): Form {
  const offered = event.forms.filter(({ staffOnly }) => writer === "staff" || !staffOnly);
  const ofKind = offered.filter((form) => form.kind === (kind ?? HACKER));
  if (key !== undefined) return formByKey({ forms: kind === undefined ? offered : ofKind }, key);
  if (ofKind[0]) return ofKind[0];
  const message = `This event has no form for the kind "${kind ?? HACKER}".`;
  throw formRefusals.form_not_found({ message });
}
