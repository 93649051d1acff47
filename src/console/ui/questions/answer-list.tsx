import type { VNode } from "preact";
import { isAsked } from "../../../shared/conditions.ts";
import { Empty } from "../display.tsx";
import { LinkedText } from "../linked-text.tsx";
import { type Answers, answerText, type Question, sectionsOf } from "./model.ts";

interface Props {
  questions: readonly Question[];
  answers: Answers;
  /** Also lists the questions that were asked and left blank. */
  withBlanks?: boolean;
  /** The consents that someone other than the applicant answered. */
  entered?: Readonly<Record<string, "staff" | "import">> | undefined;
}

const SOURCES = { staff: "entered by an organiser", import: "from an imported file" };

/** Answers to read, under their questions' labels and headings. */
export function AnswerList({ questions, answers, withBlanks, entered = {} }: Props): VNode {
  const shown = questions.filter(
    (question) =>
      answers[question.key] !== undefined || (withBlanks && isAsked(question, questions, answers)),
  );
  if (shown.length === 0) return <Empty title="No answers yet" />;
  return (
    <div class="stack">
      {sectionsOf(shown).map(({ title, questions: within }) => (
        <div key={title ?? ""} class="stack tight">
          {title && <h3>{title}</h3>}
          <dl class="facts">
            {within.map((question) => {
              const answer = answers[question.key];
              const source = entered[question.key];
              const isWide = ["longText", "consent"].includes(question.type);
              return (
                <div key={question.key} class={isWide ? "wide" : undefined}>
                  <dt>{question.label}</dt>
                  <dd>
                    {answer === undefined ? (
                      <span class="muted">Not answered</span>
                    ) : (
                      <LinkedText text={answerText(question, answer)} />
                    )}
                    {source && <span class="muted"> ({SOURCES[source]})</span>}
                  </dd>
                </div>
              );
            })}
          </dl>
        </div>
      ))}
    </div>
  );
}
