import { eq, ne, type SQL, sql } from "drizzle-orm";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { allOf, anyOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { mergedAnswers } from "../../model/registrations/answers-sql.ts";
import { canonicalSchool } from "../../model/registrations/canonical-school.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { carryFilters } from "../search/school-merge.ts";
import { addNames, type ListContext, listOf, spacedWords, unpunctuated, wordsOf } from "./list.ts";
import { schoolRefusals } from "./refusals.ts";
import { DEPLOYMENT_LIST, schools, schoolWords } from "./tables.ts";

export interface Merge {
  from: string;
  into: string;
}

const isMerged = sql`canonical_folded <> folded`;

function repointNamesStep(ctx: ListContext, { from, into }: Merge): Step {
  const list = listOf(ctx);
  const folded = fold(from);
  const pointsAtFrom = eq(schools.canonicalFolded, folded);
  const targetIn = (itsList: string | SQL): { canonicalName: SQL; canonicalFolded: SQL } => {
    const target = canonicalSchool(itsList, into);
    return { canonicalName: target.name, canonicalFolded: target.folded };
  };
  const words = wordsOf(from);
  return [
    addNames(ctx, [into], "folded"),
    // If `into` was earlier merged into `from`, this reverses that merge, or corrects a spelling.
    ctx.db
      .update(schools)
      .set({ name: into, canonicalName: into, canonicalFolded: fold(into) })
      .where(allOf(eq(schools.list, list), eq(schools.folded, fold(into)), pointsAtFrom)),
    insertSelect(
      schools,
      {
        list,
        folded,
        name: from,
        bare: unpunctuated(from),
        words: spacedWords(from),
        ...targetIn(list),
      },
      sql`where true on conflict do update set
        canonical_name = excluded.canonical_name, canonical_folded = excluded.canonical_folded`,
    ),
    insertSelect(
      schoolWords,
      { list, folded, word: sql`value` },
      sql`from json_each(${JSON.stringify(words)}) where true on conflict do nothing`,
    ),
    ctx.db
      .update(schools)
      .set(targetIn(sql`${schools.list}`))
      .where(allOf(pointsAtFrom, isMerged, ctx.event && eq(schools.list, list))),
  ];
}

/**
 * Makes earlier and later answers of `from` count under `into`, at the context's event or, without
 * one, at every event. Saved filters follow. Neither name has to be on a list.
 */
export async function mergeSchools(
  ctx: ListContext,
  merge: Merge,
  { dryRun }: { dryRun: boolean },
): Promise<{ into: string; answers: number; savedFilters: string[] }> {
  authorize(ctx, all("schools:manage"));
  const folded = fold(merge.from);
  const target = canonicalSchool(sql`${registrations.eventId}`, merge.into);
  const scope = allOf(ctx.event && eq(registrations.eventId, ctx.event.id));
  const when = allOf(
    // The name itself finds an answer that has yet to be folded again after an upgrade.
    anyOf(
      sql`${registrations.foldedAnswers} ->> '$.school' = ${folded}`,
      eq(answerSql("school"), merge.from),
    ),
    // A dry run has not changed the names yet, so reversing a merge would seem to change nobody.
    ne(answerSql("school"), dryRun ? merge.into : target.name),
  );
  const set = mergedAnswers({ school: merge.into });
  const isMergedEverywhere = anyRow(
    schools,
    eq(schools.list, DEPLOYMENT_LIST),
    eq(schools.folded, folded),
    isMerged,
  );
  const winner = canonicalSchool(listOf(ctx), merge.into);
  const filters = await carryFilters(ctx, merge);

  const [, , [moved], [won]] = await ctx.db.batch([
    ctx.event && guard(sql`not ${isMergedEverywhere}`, schoolRefusals.school_already_merged()),
    !dryRun && repointNamesStep(ctx, merge),
    rows<{ n: number }>(sql`select count(*) as n from ${registrations} where ${scope} and ${when}`),
    rows<{ name: string; folded: string }>(
      sql`select ${winner.name} as name, ${winner.folded} as folded`,
    ),
    !dryRun && [
      changeRegistrationsStep(ctx, { action: "schoolMerged", scope, when, set }),
      filters.step,
      auditStep(ctx, "schools.merged", { details: merge }),
    ],
  ]);
  return {
    into: won && !(dryRun && won.folded === folded) ? won.name : merge.into,
    answers: moved?.n ?? 0,
    savedFilters: can(ctx, all("registrations:read")) ? filters.names : [],
  };
}
