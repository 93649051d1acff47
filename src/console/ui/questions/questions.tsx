import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { isAsked } from "../../../shared/conditions.ts";
import { countWords } from "../../../shared/words.ts";
import { Field, FieldErrors } from "../form.tsx";
import { LinkedText } from "../linked-text.tsx";
import { Input } from "./inputs.tsx";
import { ManyChoices } from "./many-choices.tsx";
import {
  type Answer,
  type AnswerChanges,
  type Answers,
  isRequired,
  type Question,
  sectionsOf,
} from "./model.ts";

interface Props {
  /** The questions to show. The caller filters them by stage and by who may answer. */
  questions: readonly Question[];
  answers: Answers;
  /** Gets the one answer that changed. `withChanges` applies it. */
  onChange(changes: AnswerChanges): void;
  isLocked?(question: Question): boolean;
  /** Puts each section in a card of its own. */
  cards?: boolean;
}

const WIDE_TYPES: readonly Question["type"][] = ["longText", "choices", "consent"];

const LONGEST_NARROW_LABEL = 40;

function wordCount({ save, submit }: Question, value: Answer | undefined): string | undefined {
  const { minWords, maxWords } = { ...save, ...submit };
  if (!minWords && !maxWords) return undefined;
  const words = countWords(String(value ?? ""));
  if (minWords && words < minWords) return `${words} of at least ${minWords} words`;
  return maxWords ? `${words} of at most ${maxWords} words` : undefined;
}

function QuestionField(props: Props & { question: Question }): VNode {
  const { question } = props;
  const value = props.answers[question.key];
  const required = isRequired(question);
  const disabled = props.isLocked?.(question) ?? false;
  const onChange = (answer: Answer | null): void => props.onChange({ [question.key]: answer });
  const notes = [question.help, wordCount(question, value)].filter(Boolean).join("\n");
  const field = {
    name: `answers.${question.key}`,
    label: <span class={required ? "required" : undefined}>{question.label}</span>,
    help: notes && <LinkedText text={notes} />,
  };
  if (question.type === "choices") {
    return <ManyChoices {...field} {...{ question, value, disabled, onChange }} />;
  }
  return (
    <Field {...field} inline={question.type === "consent"}>
      {(control) => (
        <Input
          control={{ ...control, disabled, "aria-required": required }}
          {...{ question, value, onChange }}
        />
      )}
    </Field>
  );
}

/** A form's questions. Within a `Form`, an error that names `answers.<key>` shows at its field. */
export function Questions(props: Props): VNode {
  const { questions, answers, cards } = props;
  const errors = useContext(FieldErrors);
  const shown = questions.filter(
    (question) => isAsked(question, questions, answers) || errors.has(`answers.${question.key}`),
  );
  const isWide = ({ type, label }: Question): boolean =>
    WIDE_TYPES.includes(type) || label.length > LONGEST_NARROW_LABEL;
  return (
    <>
      {sectionsOf(shown).map(({ title, questions: within }) => (
        <section key={title ?? ""} class={cards ? "card stack" : "stack"}>
          {title && (cards ? <h2>{title}</h2> : <h3>{title}</h3>)}
          <div class="questions">
            {within.map((question) => (
              <div key={question.key} class={isWide(question) ? "wide" : undefined}>
                <QuestionField {...props} question={question} />
              </div>
            ))}
          </div>
        </section>
      ))}
    </>
  );
}
