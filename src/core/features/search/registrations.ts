import { eq } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import { mapPages, type Pages } from "../../../platform/streams.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { FieldType } from "../../kernel/filters/catalogue.ts";
import { type Counting, type Counts, countBy } from "../../kernel/filters/counts.ts";
import {
  type LongSearch,
  type Results,
  type Search,
  search,
  searchInParts,
} from "../../kernel/filters/search.ts";
import { found } from "../../kernel/refusals.ts";
import { shownAnswers } from "../../model/forms/asked.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { isAdmissible, onlyNames } from "../../model/registrations/at-the-door.ts";
import type { Capacity } from "../../model/registrations/audience.ts";
import {
  type Registrant,
  registrantColumns,
  selectRegistrants,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../../model/registrations/view.ts";
import { registrationCatalogue, type SearchScope } from "./registration-fields.ts";
import { resolveSelection, type Selection } from "./selection.ts";

export async function searchRegistrants(
  ctx: EventContext,
  request: Search & Selection & SearchScope,
): Promise<Results<Found>> {
  const catalogue = registrationCatalogue(ctx, request);
  const filter = await resolveSelection(ctx, catalogue, request);
  const results = await search(ctx, catalogue, registrantColumns, { ...request, filter });
  return { ...results, items: results.items.map((row) => toFound(ctx, row, request.as)) };
}

/** `searchRegistrants` for a `limit` in the thousands. */
export function searchManyRegistrants(
  ctx: EventContext,
  request: LongSearch & SearchScope,
): Pages<Found> {
  const pages = searchInParts(ctx, registrationCatalogue(ctx, request), registrantColumns, request);
  return mapPages(pages, (rows) => rows.map((row) => toFound(ctx, row, request.as)));
}

export async function countRegistrations(
  ctx: EventContext,
  request: Counting & Selection & SearchScope,
): Promise<Counts> {
  const catalogue = registrationCatalogue(ctx, request);
  const filter = await resolveSelection(ctx, catalogue, request);
  return countBy(ctx, catalogue, { ...request, filter });
}

export interface FieldDescription {
  name: string;
  type: FieldType;
  label?: string;
  inTextSearch: boolean;
}

export function describeFields(ctx: EventContext, as: Capacity): FieldDescription[] {
  const { fields, textFields } = registrationCatalogue(ctx, { as });
  return [...fields].map(([name, { type, label }]) => ({
    name,
    type,
    ...(label !== undefined && { label }),
    inTextSearch: textFields.includes(name),
  }));
}

export type FoundView = Pick<RegistrationView, "id" | "email" | "kind" | "answers" | "files"> &
  Partial<RegistrationView>;

/** A registration that was found `as` someone, less what they may not see. */
function viewFound(ctx: EventContext, registrant: Registrant, as: Capacity): FoundView {
  if (as === "staff") return viewRegistration(ctx, registrant);
  const view = viewRegistration(ctx, registrant, "applicant");
  if (as === "applicant") return view;

  const { id, email, kind, status, checkedInAt } = view;
  const { resume, waiver } = view.files;
  const form = formByKey(ctx.event, registrant.form);
  const who = { id, email, kind, answers: shownAnswers(ctx, form, as, registrant.answers) };
  if (as === "sponsor") return { ...who, files: { resume } };
  const answers = isAdmissible(view) ? who.answers : onlyNames(who.answers);
  return { ...who, answers, status, checkedInAt, files: { waiver } };
}

/** A view, and the keys by which to look up more about it. */
export interface Found extends Pick<Registrant, "accountId" | "form"> {
  view: FoundView;
}

export function toFound(ctx: EventContext, registrant: Registrant, as: Capacity = "staff"): Found {
  const { accountId, form } = registrant;
  return { accountId, form, view: viewFound(ctx, registrant, as) };
}

/** Someone who has not consented is not found, just as if they had never applied. */
export async function readSharedRegistration(ctx: EventContext, id: string): Promise<FoundView> {
  const { scope } = registrationCatalogue(ctx, { as: "sponsor" });
  const [registrant] = await selectRegistrants(ctx, allOf(eq(registrations.id, id), scope));
  return viewFound(ctx, found(registrant, registrationRefusals.registration_not_found), "sponsor");
}
