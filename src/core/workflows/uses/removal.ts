import { deleteTemplateStep, type MailScope } from "../../features/mail/edit-templates.ts";
import { mailWithoutOtherWording } from "../../features/mail/uses.ts";
import { searchRefusals } from "../../features/search/refusals.ts";
import { deleteSavedFilterStep } from "../../features/search/saved-filters.ts";
import { atEvent, type EventContext } from "../../kernel/context.ts";
import { commitRemoval, type Removal } from "../../kernel/uses/uses.ts";
import { removeUnlessUsed } from "./uses.ts";

export function deleteSavedFilter(
  ctx: EventContext,
  name: string,
  version?: number,
): Promise<void> {
  return removeUnlessUsed(ctx, {
    things: [{ kind: "savedFilter", key: name }],
    steps: deleteSavedFilterStep(ctx, name, version),
    refuse: searchRefusals.saved_filter_in_use,
  });
}

/** Removes this scope's wording, which brings back the one that it replaced, if any. */
export function deleteTemplate(ctx: MailScope, name: string, version?: number): Promise<void> {
  const removal: Removal = {
    things: [{ kind: "template", key: name }],
    steps: deleteTemplateStep(ctx, name, version),
  };
  return ctx.event
    ? removeUnlessUsed(atEvent(ctx, ctx.event), removal)
    : commitRemoval(ctx, [mailWithoutOtherWording], removal);
}
