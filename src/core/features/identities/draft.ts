import type { Person } from "../../../services/sign-in/provider.ts";
import type { EventContext } from "../../kernel/context.ts";
import { Refusal } from "../../kernel/refusals.ts";
import { checkChanges } from "../../model/forms/validate.ts";
import { ownTarget, saveOwn } from "../applying/apply.ts";

/**
 * Starts the caller's application with what the provider knows, or fills the blanks of a draft.
 * An event that takes no application from them now is no reason to fail their sign-in.
 */
export async function fillApplicationUnchecked(
  ctx: EventContext,
  person: Person,
  formKey: string | undefined,
): Promise<void> {
  if (ctx.event.hidden || ctx.event.deletedAt !== null) return;
  try {
    const choice = ctx.own.length === 0 ? { form: formKey } : {};
    const { before, form } = ownTarget(ctx, choice);
    if (before ? before.submittedAt !== null : ctx.own.length > 0) return;
    const blanks = Object.entries(person.answers).filter(
      ([key, value]) => value && before?.answers[key] === undefined,
    );
    const writing = { writer: "applicant", stage: "application" } as const;
    const { changes } = checkChanges(form, Object.fromEntries(blanks), writing);
    await saveOwn(ctx, { ...choice, answers: changes });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}
