// A new category has no marks, which would blank every score and shuffle the waitlist. So the scores
// from before the change stand, each until its application has been marked by the new rubric.

import { eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Form } from "../../model/forms/definition.ts";
import { hasKey } from "../../model/forms/removed.ts";
import { isSame } from "../../model/registrations/edit.ts";
import { onForm } from "../../model/registrations/on-form.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { markedScoreSql, type ScoredEvent } from "./scores.ts";
import { keptScores } from "./tables.ts";

const keptOf = (where: SQL): SQL =>
  sql`${keptScores.registrationId} in (select ${registrations.id} from ${registrations} where ${where})`;

function dropKeptStep({ db }: EventContext, where: SQL): Step {
  return db.delete(keptScores).where(keptOf(where));
}

const isFullyMarked = (event: ScoredEvent): SQL => isNotNull(markedScoreSql(event, false));

/** A kept score still follows the marks and weights that it has. With none left, it stands. */
function updateKeptStep({ db }: EventContext, event: ScoredEvent, where: SQL): Step {
  const soFar = (corrected: boolean): SQL =>
    sql`(select ${markedScoreSql(event, corrected, true)} from ${registrations}
      where ${registrations.id} = ${keptScores.registrationId})`;
  return db
    .update(keptScores)
    .set({
      score: sql`coalesce(${soFar(false)}, ${keptScores.score})`,
      correctedScore: sql`coalesce(${soFar(true)}, ${keptScores.correctedScore})`,
    })
    .where(keptOf(where));
}

/** Commits with a change to a form. `ctx.event` has the form as it was. */
export function keepScoresStep(ctx: EventContext, form: Form): Step {
  const old = ctx.event.forms.find(({ key }) => key === form.key);
  if (!old || isSame(old.rubric, form.rubric)) return undefined;
  const before = { ...ctx.event, forms: [old] };
  const after = { ...ctx.event, forms: [{ ...old, ...form }] };
  const applications = onForm(ctx, form.key);
  const losesScore = allOf(
    applications,
    isFullyMarked(before),
    isNull(markedScoreSql(after, false)),
  );
  const hasKept = anyRow(keptScores, eq(keptScores.registrationId, registrations.id));
  const addsCategory = form.rubric.some(({ key }) => !hasKey(old.rubric, key));
  return [
    !addsCategory && updateKeptStep(ctx, after, applications),
    dropKeptStep(
      ctx,
      allOf(applications, hasKept, sql`(${isFullyMarked(before)} or ${isFullyMarked(after)})`),
    ),
    insertSelect(
      keptScores,
      {
        registrationId: registrations.id,
        score: markedScoreSql(before, false),
        correctedScore: markedScoreSql(before, true),
      },
      sql`from ${registrations} where ${losesScore}`,
    ),
  ];
}

/** Follows new marks. A kept score ends once they are complete, or when one is taken back. */
export function endKeptScoreStep(ctx: EventContext, id: string, takesBack: boolean): Step {
  const isIt = eq(registrations.id, id);
  return [
    dropKeptStep(ctx, allOf(isIt, takesBack ? undefined : isFullyMarked(ctx.event))),
    updateKeptStep(ctx, ctx.event, isIt),
  ];
}
