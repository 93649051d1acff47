// Stored answers are never rewritten, so a question's type may change only if they read the same.
import { or, type SQL, sql } from "drizzle-orm";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { labelOf } from "../../../shared/choices.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Form, Question, StoredForm } from "../../model/forms/definition.ts";
import { formRefusals } from "../../model/forms/refusals.ts";
import { everyQuestion } from "../../model/forms/removed.ts";
import { valueKindOf } from "../../model/forms/values.ts";
import { onForm } from "../../model/registrations/on-form.ts";
import { registrations } from "../../model/registrations/tables.ts";

/** What a stored answer must be like to keep its meaning under a question. */
interface Demand {
  kind: string;
  /** Values that had a label before, or would have one now. */
  relabelled: string[];
  /** Two capitals are a country to one of the types, and only letters to the other. */
  noCodes: boolean;
  /** A Yes is a consent, which only its giver may change, to just one of the types. */
  noAnswers: boolean;
}

function demandOf(after: Question, before: Question | undefined): Demand {
  const kind = valueKindOf(after);
  if (!before) return { kind, relabelled: [], noCodes: false, noAnswers: false };
  const labelled = Object.keys({ ...before.choiceLabels, ...after.choiceLabels });
  return {
    kind,
    relabelled: labelled.filter((value) => labelOf(before, value) !== labelOf(after, value)),
    noCodes: after.key !== "country" && [before.type, after.type].includes("country"),
    noAnswers: [before.type, after.type].includes("consent"),
  };
}

/** Selects the keys under which a stored answer would mean something else in the new form. */
function clashingKeys(ctx: EventContext, before: StoredForm, form: Form): SQL | undefined {
  const earlier = new Map(everyQuestion(before).map((question) => [question.key, question]));
  const demands = form.questions.flatMap((question) => {
    const old = earlier.get(question.key);
    const isSameType = old?.type === question.type;
    // A key that seems new may hold answers all the same, given on another form.
    if (isSameType && before.questions.includes(old)) return [];
    // Of what 0.1.0 removed only the key is known, which stands in for the label. Its type is a guess.
    const isGuess = old?.label === question.key && before.removed.questions.includes(old);
    return [[question.key, demandOf(question, isSameType || isGuess ? undefined : old)]];
  });
  if (demands.length === 0) return undefined;
  const path = sql`'$.' || asked.key`;
  const answer = sql`(${registrations.answers} ->> (${path}))`;
  const clashes = or(
    sql`asked.value ->> 'kind' <> (case json_type(${registrations.answers}, ${path})
      when 'text' then 'text' when 'array' then 'list'
      when 'integer' then 'number' when 'real' then 'number'
      when 'true' then 'boolean' when 'false' then 'boolean' end)`,
    sql`(asked.value ->> 'noAnswers' and ${answer} is not null)`,
    sql`(asked.value ->> 'noCodes' and ${answer} glob '[A-Z][A-Z]')`,
    sql`${answer} in (select value from json_each(asked.value, '$.relabelled'))`,
  );
  return sql`select distinct asked.key as key
    from ${registrations}, json_each(${JSON.stringify(Object.fromEntries(demands))}) as asked
    where ${onForm(ctx, form.key)} and ${clashes}`;
}

const CLASH =
  "The answers that people have given would not mean the same. Keep this kind of answer, " +
  "or remove the question and add a new one.";

interface Retyping {
  step: Step;
  /** Names the questions, if the error is this step's. */
  explain(error: unknown): Promise<unknown>;
}

export function planRetyping(
  ctx: EventContext,
  before: StoredForm | undefined,
  form: Form,
): Retyping {
  const clashing = before && clashingKeys(ctx, before, form);
  const clash = formRefusals.form_has_answers();
  return {
    step: clashing && guard(sql`not exists (${clashing})`, clash),
    async explain(error) {
      if (!clashing || error !== clash) return error;
      const [keys] = await ctx.db.batch([rows<{ key: string }>(clashing)]);
      const errors = keys.map(({ key }) => ({
        field: `questions.${form.questions.findIndex((question) => question.key === key)}.type`,
        code: "invalid",
        message: CLASH,
      }));
      return formRefusals.form_has_answers({ errors });
    },
  };
}
