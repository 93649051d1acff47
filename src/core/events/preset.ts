import type { Step } from "../../platform/batch.ts";
import { addRoles, type Role } from "../access/roles.ts";
import type { Context } from "../context.ts";
import type { Form } from "../forms/definition.ts";
import { addTemplates } from "../mail/template-store.ts";
import type { Template } from "../mail/templates.ts";
import type { NewMailingList } from "../mailing-lists/manage.ts";
import { addMailingLists } from "../mailing-lists/manage.ts";
import type { NamedFilter } from "../query/saved-filters.ts";
import { addSavedFilters } from "../query/saved-filters.ts";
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
export function furnish(ctx: Context, eventId: string, preset: Preset): Step {
  const { savedFilters = [], templates = {}, mailingLists = [], roles = [] } = preset;
  return [
    addRoles(ctx, roles),
    addSavedFilters(ctx, eventId, savedFilters),
    addTemplates(ctx, eventId, templates),
    addMailingLists(ctx, eventId, mailingLists),
  ];
}
