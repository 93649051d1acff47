// A choice has a value, which answers and filters hold and which never changes, and a label, which
// people read. The label is the value itself until someone rewords it.

export interface Choices {
  choices?: readonly string[] | undefined;
  choiceLabels?: Readonly<Record<string, string>> | undefined;
}

/** What people read for a value. Anything that is not a reworded choice stands for itself. */
export function labelOf({ choiceLabels = {} }: Choices, value: string): string {
  return (Object.hasOwn(choiceLabels, value) && choiceLabels[value]) || value;
}

/** The choices on offer, in order. */
export function optionsOf(question: Choices): { value: string; label: string }[] {
  return (question.choices ?? []).map((value) => ({ value, label: labelOf(question, value) }));
}

/**
 * The value of the choice that has this value or this label. An exact match outranks one after
 * `fold`, and a value outranks a label, so that rewording never changes what a program sends.
 */
export function choiceNamed(
  question: Choices,
  text: string,
  fold: (text: string) => string,
): string | undefined {
  if (question.choices?.includes(text)) return text;
  const options = optionsOf(question);
  const folded = fold(text);
  const option =
    options.find(({ label }) => label === text) ??
    options.find(({ value }) => fold(value) === folded) ??
    options.find(({ label }) => fold(label) === folded);
  return option?.value;
}

/** The answers with each choice as people read it. */
export function withLabels<Answer>(
  questions: readonly (Choices & { key: string })[],
  answers: Readonly<Record<string, Answer | string | string[]>>,
): Record<string, Answer | string | string[]> {
  const worded = { ...answers };
  for (const question of questions.filter(({ choiceLabels }) => choiceLabels)) {
    const answer = answers[question.key];
    if (typeof answer === "string") worded[question.key] = labelOf(question, answer);
    if (Array.isArray(answer)) worded[question.key] = answer.map((one) => labelOf(question, one));
  }
  return worded;
}
