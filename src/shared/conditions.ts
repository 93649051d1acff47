// When a question is asked. The core and the pages both decide it here, so they cannot disagree.

type Value = string | number | boolean;

type Answers = Readonly<Record<string, Value | Value[]>>;

interface Condition {
  question: string;
  is: "answered" | "oneOf" | "noneOf" | "below" | "atLeast";
  value?: number | Value[] | undefined;
}

interface Question {
  key: string;
  askIf?: Condition | undefined;
}

export function listedValues({ value }: Condition): Value[] {
  return value === undefined ? [] : [value].flat();
}

export function conditionHolds(condition: Condition | undefined, answers: Answers): boolean {
  if (!condition) return true;
  const answer = answers[condition.question];
  const isListed = [answer ?? []].flat().some((given) => listedValues(condition).includes(given));
  switch (condition.is) {
    case "answered":
      return answer !== undefined;
    case "oneOf":
      return isListed;
    case "noneOf":
      return !isListed;
    case "below":
      return typeof answer === "number" && answer < Number(condition.value);
    case "atLeast":
      return typeof answer === "number" && answer >= Number(condition.value);
  }
}

/** An answer to a question that is no longer asked counts as none. */
export function isAsked({ askIf }: Question, all: readonly Question[], answers: Answers): boolean {
  if (!askIf) return true;
  const parent = all.find(({ key }) => key === askIf.question);
  return conditionHolds(askIf, parent && !isAsked(parent, all, answers) ? {} : answers);
}
