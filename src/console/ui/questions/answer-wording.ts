import type { Wording } from "../conflicts.tsx";
import { type Answer, answerText, type Question } from "./model.ts";

/** How to put answers to someone who must choose between two of them. */
export function answerWording(questions: readonly Question[]): Wording {
  const asking = (key: string): Question | undefined => questions.find((one) => one.key === key);
  return {
    labelOf: (key) => asking(key)?.label ?? key,
    textOf: (key, value) =>
      value === null ? "" : answerText(asking(key) ?? { type: "text" }, value as Answer),
    isProse: (key) => asking(key)?.type === "longText",
  };
}
