import type { Role } from "../access/roles.ts";
import type { Form } from "../forms/definition.ts";
import type { Template } from "../mail/templates.ts";
import type { NewMailingList } from "../mailing-lists/manage.ts";
import type { NamedFilter } from "../query/saved-filters.ts";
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
