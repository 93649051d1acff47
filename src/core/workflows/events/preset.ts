import type { Step } from "../../../platform/batch.ts";
import { addRolesStep, type Role } from "../../features/access/roles.ts";
import { addTemplatesStep } from "../../features/mail/template-store.ts";
import type { Template } from "../../features/mail/templates.ts";
import type { NewMailingList } from "../../features/mailing-lists/manage.ts";
import { addMailingListsStep } from "../../features/mailing-lists/manage.ts";
import type { NamedFilter } from "../../features/search/saved-filters.ts";
import { addSavedFiltersStep } from "../../features/search/saved-filters.ts";
import type { Context } from "../../kernel/context.ts";
import type { Form } from "../../model/forms/definition.ts";
import type { EventSettings } from "./settings.ts";

/** Data that sets up a new event. */
export interface Preset {
  name: string;
  description: string;
  forms: readonly Form[];
  savedFilters?: readonly NamedFilter[];
  mailingLists?: readonly NewMailingList[];
  /** Mail templates by name: rewordings of the built-in ones, or new ones. */
  templates?: Readonly<Record<string, Template>>;
  /** Custom roles, which belong to the deployment and outlive the event. */
  roles?: readonly (Role & { id: string })[];
  settings?: Partial<EventSettings>;
}

/** Adds the preset's roles, saved filters, mail templates and mailing lists, and overwrites none. */
export function applyPresetStep(ctx: Context, eventId: string, preset: Preset): Step {
  const { savedFilters = [], templates = {}, mailingLists = [], roles = [] } = preset;
  return [
    addRolesStep(ctx, roles),
    addSavedFiltersStep(ctx, eventId, savedFilters),
    addTemplatesStep(ctx, eventId, templates),
    addMailingListsStep(ctx, eventId, mailingLists),
  ];
}
