// Whom a change to a form reaches: how many, and a few of them by address.

import { eq, isNotNull, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { rows } from "../../../platform/batch.ts";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { allOf } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Thing } from "../../kernel/uses/uses.ts";
import { answerPath, answerSql } from "../../model/forms/answer-sql.ts";
import { isAskedSql } from "../../model/forms/asked.ts";
import type { Answer, Question } from "../../model/forms/definition.ts";
import { fitsQuestion } from "../../model/forms/validate.ts";
import { peopleOnForm } from "../../model/registrations/on-form.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { EFFECT_KINDS, type Effect, effectsOf, type FormChange } from "./effects.ts";

const EXAMPLES = 5;
/** Each count reads the form's registrations, and an invocation has 1,000 queries. */
const MAX_COUNTED = 300;
/** Rules are judged in JavaScript, so this much of the stored answers is read at most. */
const MAX_BYTES_JUDGED = 8_000_000;

export const consequenceSchema = z
  .object({
    kind: z.enum(EFFECT_KINDS).meta(EXTENSIBLE),
    key: z.string().optional().describe("Of the question or rubric category."),
    choice: z.string().optional().describe("A choice's value."),
    message: z.string().describe("What it means for these people."),
    people: z
      .int()
      .nullable()
      .describe("Null where you may not read what this would count, or it is too much to count."),
    submitted: z.int().nullable().describe("How many of them have submitted."),
    examples: z.array(z.string()).describe(`The addresses of up to ${EXAMPLES} of them.`),
  })
  .meta({ id: "FormConsequence" });

export type Consequence = z.output<typeof consequenceSchema>;

/** People with the same answer, where that is read. */
interface Group {
  answer: string | null;
  people: number;
  submitted: number;
  /** A JSON list. */
  examples: string;
}

interface Count {
  effect: Effect;
  query: SQL;
  /** Nothing where the groups are too many to tell. */
  reached(groups: Group[]): Group[] | undefined;
}

const withAccounts = sql`${registrations} join ${accounts} on ${eq(accounts.id, registrations.accountId)}`;

const totals = sql`count(*) as people, count(${registrations.submittedAt}) as submitted`;

function plainCount(effect: Effect, everyone: SQL): Count {
  const where = allOf(everyone, effect.reaches);
  const query = sql`select null as answer, ${totals}, (
      select json_group_array(email) from (
        select ${accounts.email} from ${withAccounts} where ${where}
        order by ${registrations.id} limit ${EXAMPLES})) as examples
    from ${registrations} where ${where}`;
  return { effect, query, reached: (groups) => groups };
}

/** All that decides whether an answer fits, but for `required`, which no stored answer breaks. */
function limitsOf({ type, allowOther, save, submit }: Question): string {
  const limits = [save, submit].map(({ required: _, ...rest }) => Object.entries(rest).sort());
  return JSON.stringify([type, allowOther, limits]);
}

/** The stored answers that met a question's type and limits, and would not meet the new ones. */
function unfitCounts(ctx: EventContext, { before, after }: FormChange, everyone: SQL): Count[] {
  const changed = after.questions.flatMap((question) => {
    const old = before.questions.find(({ key }) => key === question.key);
    return old && limitsOf(old) !== limitsOf(question) ? [{ old, question }] : [];
  });
  const room = Math.floor(MAX_BYTES_JUDGED / changed.length);
  return changed.map(({ old, question }): Count => {
    const { key, label } = question;
    const reaches = allOf(isNotNull(answerSql(key)), isAskedSql(ctx, after, question));
    const message = `Their answers to “${label}” do not meet its new limits. Drafts must be put right before they are submitted, and submitted applications stand.`;
    // The row at which the room runs out comes with no answer, and is the last.
    const query = sql`select iif(bytes <= ${room}, answer, null) as answer, people, submitted, examples
      from (select *, sum(octet_length(answer)) over (rows unbounded preceding) as bytes from (
        select ${registrations.answers} -> ${answerPath(key)} as answer, ${totals},
          json_array(min(${accounts.email})) as examples
        from ${withAccounts} where ${allOf(everyone, reaches)} group by 1))
      where bytes - octet_length(answer) <= ${room}`;
    const stopsFitting = (answer: Answer): boolean =>
      fitsQuestion(old, answer) && !fitsQuestion(question, answer);
    return {
      effect: { kind: "answersUnfit", key, message, reaches, reveals: old },
      query,
      reached: (groups) =>
        groups.some(({ answer }) => answer === null)
          ? undefined
          : groups.filter(({ answer }) => stopsFitting(JSON.parse(answer ?? ""))),
    };
  });
}

function mayCount(ctx: EventContext, { reveals }: Effect): boolean {
  if (!can(ctx, all("registrations:read"))) return false;
  if (reveals === "marks") return can(ctx, all("reviews:read"));
  return reveals?.read.includes("staff") ?? true;
}

function consequenceOf(effect: Effect, groups: readonly Group[] | undefined): Consequence {
  const { kind, key, choice, message } = effect;
  const sum = (of: "people" | "submitted"): number | null =>
    groups?.reduce((total, group) => total + group[of], 0) ?? null;
  const examples = (groups ?? [])
    .slice(0, EXAMPLES)
    .flatMap((group): string[] => JSON.parse(group.examples));
  return {
    kind,
    key,
    choice,
    message,
    people: sum("people"),
    submitted: sum("submitted"),
    examples,
  };
}

/** One round trip. What is known to reach nobody is left out. */
export async function readConsequences(
  ctx: EventContext,
  change: FormChange,
): Promise<Consequence[]> {
  const everyone = peopleOnForm(ctx, change.after.key);
  const counts = [
    ...effectsOf(ctx, change).map((effect) => plainCount(effect, everyone)),
    ...unfitCounts(ctx, change, everyone),
  ];
  const made = counts.filter(({ effect }) => mayCount(ctx, effect)).slice(0, MAX_COUNTED);
  const found = await ctx.db.batch(made.map(({ query }) => rows<Group>(query)));
  return counts
    .map((count) => {
      const groups = found[made.indexOf(count)];
      return consequenceOf(count.effect, groups && count.reached(groups));
    })
    .filter(({ people }) => people !== 0);
}

const SHIFTS: Partial<Record<Effect["kind"], Thing["kind"]>> = {
  questionRestored: "question",
  answersHidden: "question",
  answersShown: "question",
  categoryRestored: "category",
  scoresChanged: "category",
};

/** The questions and categories that stay, but under which a filter would see other values. */
export function thingsShifted(consequences: readonly Consequence[], form: string): Thing[] {
  return consequences.flatMap(({ kind, key }) => {
    const shifted = SHIFTS[kind];
    return shifted && key ? [{ kind: shifted, key, form }] : [];
  });
}
