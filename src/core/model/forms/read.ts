import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { StoredForm } from "./definition.ts";
import { formRefusals } from "./refusals.ts";

type ForStaff = "rubric" | "removed";

export type FormView = Omit<StoredForm, ForStaff> & Partial<Pick<StoredForm, ForStaff>>;

function asApplicantsSeeIt({ rubric: _, removed: __, ...form }: StoredForm): FormView {
  const questions = form.questions.filter(
    ({ read, write }) => read.includes("applicant") || write.includes("applicant"),
  );
  return { ...form, questions };
}

/** Staff get every form whole. Others get those that they can apply through, or are registered on. */
export function listForms(ctx: EventContext): readonly FormView[] {
  if (can(ctx, all("events:read")) || can(ctx, all("events:manage"))) return ctx.event.forms;
  return ctx.event.forms
    .filter(({ key, staffOnly }) => !staffOnly || ctx.own.some(({ form }) => form === key))
    .map(asApplicantsSeeIt);
}

export function getForm(ctx: EventContext, key: string): FormView {
  return found(
    listForms(ctx).find((form) => form.key === key),
    formRefusals.form_not_found,
  );
}
