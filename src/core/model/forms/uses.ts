import { type SQL, sql } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import { type UseSource, usesSql } from "../../kernel/uses/uses.ts";
import type { Condition, Form } from "./definition.ts";
import { GUARDIAN_KEYS } from "./minors.ts";

interface Reference {
  key: string;
  form: string;
  choice?: string;
  name?: string;
}

/** The forms are already in the context, and whoever changes them guards that they still are. */
function listed(references: readonly Reference[]): SQL {
  const part = (name: keyof Reference): SQL => sql`value ->> ${name}`;
  return usesSql(
    { key: part("key"), form: part("form"), choice: part("choice"), name: part("name") },
    sql`from json_each(${JSON.stringify(references)})`,
  );
}

type Conditional = [label: string, condition: Condition | undefined];

function conditionUses(
  user: Pick<UseSource, "kind" | "noun">,
  conditionalsOf: (form: Form) => Conditional[],
): UseSource[] {
  const conditions = ({ event }: EventContext): (Reference & Pick<Condition, "value">)[] =>
    event.forms.flatMap((form) =>
      conditionalsOf(form).flatMap(([name, condition]) =>
        condition
          ? [{ key: condition.question, form: form.key, name, value: condition.value }]
          : [],
      ),
    );
  const choices = (ctx: EventContext): Reference[] =>
    conditions(ctx).flatMap(({ value, ...reference }) =>
      Array.isArray(value) ? value.map((choice) => ({ ...reference, choice: String(choice) })) : [],
    );
  // `checkForm` refuses a condition that names nothing, and lets both go in one change.
  const effect = "Its condition depends on the answer, and must be changed before this can go.";
  return [
    { ...user, effect, of: "question", select: (ctx) => listed(conditions(ctx)) },
    { ...user, effect, of: "choice", select: (ctx) => listed(choices(ctx)) },
  ];
}

const GUARDIAN_RULE_KEYS = ["age", "dateOfBirth", ...GUARDIAN_KEYS];

export const formUses: UseSource[] = [
  ...conditionUses({ kind: "question", noun: "the question" }, ({ questions }) =>
    questions.map(({ label, askIf }) => [label, askIf]),
  ),
  ...conditionUses({ kind: "category", noun: "the rubric category" }, ({ rubric }) =>
    rubric.map(({ label, markIf }) => [label, markIf]),
  ),
  {
    of: "question",
    kind: "guardianRule",
    noun: "the rule that minors name a guardian",
    effect: "It needs the applicant's age and their guardian's name and address.",
    select: ({ event }) =>
      listed(
        event.forms
          .filter(({ adultAge }) => adultAge !== null)
          .flatMap((form) => GUARDIAN_RULE_KEYS.map((key) => ({ key, form: form.key }))),
      ),
  },
  {
    of: "question",
    kind: "sponsors",
    noun: "sharing with sponsors",
    effect: "Removing the question ends every consent that was given through it.",
    select: ({ event }) =>
      listed(event.forms.map((form) => ({ key: "shareWithSponsors", form: form.key }))),
  },
];
