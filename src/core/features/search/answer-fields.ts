import { inArray, type SQL, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Field, type FieldType, onlyWhere } from "../../kernel/filters/catalogue.ts";
import type { Event } from "../../model/events/event.ts";
import { answerPath } from "../../model/forms/answer-sql.ts";
import { isKeyAskedSql } from "../../model/forms/asked.ts";
import type { Audience, Question } from "../../model/forms/definition.ts";
import { readableQuestions } from "../../model/forms/rights.ts";
import { registrations } from "../../model/registrations/tables.ts";

const NOT_TEXT: Partial<Record<Question["type"], FieldType>> = {
  integer: "number",
  number: "number",
  boolean: "boolean",
  consent: "boolean",
  choices: "list",
};

const typeOf = ({ type }: Question): FieldType => NOT_TEXT[type] ?? "text";

function wordingOf({ key, type }: Question): Field["wording"] {
  if (type === "phone" || key === "phone") return "phone";
  if (key === "firstName" || key === "lastName") return "name";
  return type === "text" || type === "school" ? "title" : undefined;
}

/** For each key that the audience may read somewhere, the questions that ask it and their forms. */
function readersOf(event: Event, audience: Audience): Map<string, (Question & { form: string })[]> {
  const asked = event.forms.flatMap((form) =>
    readableQuestions(form, audience).map((question) => ({ ...question, form: form.key })),
  );
  return Map.groupBy(asked, ({ key }) => key);
}

function isOfForm(asked: readonly { form: string }[] = []): SQL {
  const keys = asked.map(({ form }) => form);
  return inArray(registrations.form, keys).inlineParams();
}

/**
 * `answers.<key>` for each question that the audience may read. An answer shows only on the rows
 * whose own form asks and shows it. Rows that fail `isOthers` are the caller's, read as their applicant.
 */
export function answerFields(
  { event, now }: Pick<EventContext, "event" | "now">,
  audience: Audience,
  isOthers: SQL | undefined,
): Map<string, Field> {
  const ownReaders = isOthers && readersOf(event, "applicant");
  const fields = new Map<string, Field>();
  for (const [key, asked] of readersOf(event, audience)) {
    const path = answerPath(key);
    const types = asked.map(typeOf);
    const own = ownReaders?.get(key);
    const isSameForOwn =
      own?.map(({ form }) => form).join() === asked.map(({ form }) => form).join();
    const isVisible =
      isOthers && !isSameForOwn
        ? sql`iif(${isOthers}, ${isOfForm(asked)}, ${isOfForm(own)})`
        : isOfForm(asked);
    const field: Field = {
      type: types[0] ?? "any",
      label: asked[0]?.label ?? key,
      isJson: true,
      value: sql`answers->${path}`,
      ...(types.some((type) => type === "text" || type === "list") && {
        folded: sql`folded_answers->>${path}`,
        wording: asked.map(wordingOf).find(Boolean),
      }),
    };
    fields.set(
      `answers.${key}`,
      onlyWhere(allOf(isVisible, isKeyAskedSql({ event, now }, key)), field),
    );
  }
  return fields;
}
