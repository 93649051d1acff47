import { sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import { withLabels } from "../../../shared/choices.ts";
import { type Selected, type Selection, select } from "../../features/search/selection.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { CsvValue } from "../../kernel/tabular/write.ts";
import { isKeyAskedSql, shownAnswers } from "../../model/forms/asked.ts";
import type { Answers, Audience, StoredForm } from "../../model/forms/definition.ts";
import { inMlhValues } from "../../model/forms/mlh-values.ts";
import { everyQuestion, removedAnswers } from "../../model/forms/removed.ts";
import { formByKey, readableQuestions } from "../../model/forms/rights.ts";
import type { Registrant } from "../../model/registrations/lookup.ts";
import { sharedWithSponsorsSql } from "../../model/registrations/sponsors.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../../model/registrations/view.ts";

export const EXPORT_AUDIENCES = ["staff", "sponsor", "mlh"] as const;

export type ExportAudience = (typeof EXPORT_AUDIENCES)[number];

/** The columns of a file, and a registration's values in their order. */
export interface Sheet {
  headers: string[];
  valuesOf(registrant: Registrant): CsvValue[];
}

const MLH_ANSWERS = [
  "firstName",
  "lastName",
  "phone",
  "age",
  "country",
  "school",
  "levelOfStudy",
  "codeOfConduct",
  "mlhDataSharing",
  "mlhEmails",
];

/** These follow `checkedIn`, so that the earlier columns keep their places. */
const MLH_OPTIONAL_ANSWERS = [
  "dietaryRestrictions",
  "pronouns",
  "gender",
  "ethnicity",
  "underrepresented",
];

const sharesWithMlhSql = sql`(${registrations.submittedAt} is not null
  and ${registrations.withdrawnAt} is null
  and json_type(${registrations.answers}, '$.mlhDataSharing') is 'true')`;

/**
 * Checks the caller's right, and gives the rows that may go to the audience. Staff may narrow a
 * sponsor's file by all that staff can search; a sponsor, only by what sponsors can.
 */
export async function selectForAudience(
  ctx: EventContext,
  audience: ExportAudience,
  selection: Selection,
): Promise<Selected> {
  const asSponsor = audience === "sponsor" && !can(ctx, all("registrations:export"));
  authorize(ctx, all(asSponsor ? "registrations:read-shared" : "registrations:export"));
  const consent = {
    staff: undefined,
    sponsor: sharedWithSponsorsSql(ctx),
    mlh: allOf(sharesWithMlhSql, isKeyAskedSql(ctx, "mlhDataSharing")),
  };
  const { where, secrecyGuard } = await select(ctx, selection, {
    as: asSponsor ? "sponsor" : "staff",
  });
  return {
    where: allOf(where, consent[audience]),
    secrecyGuard: audience !== "staff" && secrecyGuard,
  };
}

/** Staff also get what was removed, so that they can answer someone who asks for their data. */
function keysReadBy({ event }: EventContext, audience: Audience): string[] {
  const asked = event.forms.flatMap((form) => readableQuestions(form, audience));
  const removed = event.forms
    .flatMap((form) => form.removed.questions)
    .filter(({ read }) => audience === "staff" && read.includes(audience));
  return [...new Set([...asked, ...removed].map(({ key }) => key))];
}

export function sharedAnswers(ctx: EventContext, { form, answers }: Registrant): Answers {
  return shownAnswers(ctx, formByKey(ctx.event, form), "sponsor", answers);
}

type Facts<Source> = Record<string, (source: Source) => CsvValue>;

/** Facts, answers, and more facts. An answer whose key is a fact's name is headed `answers.key`. */
function sheetOf<Source extends { answers: Answers }>(
  sourceOf: (registrant: Registrant) => Source,
  [before, keys, after]: [Facts<Source>, readonly string[], Facts<Source>],
): Sheet {
  const answerHeaders = keys.map((key) => (key in before || key in after ? `answers.${key}` : key));
  const readers = [
    ...Object.values(before),
    ...keys.map((key) => (source: Source) => source.answers[key]),
    ...Object.values(after),
  ];
  return {
    headers: [...Object.keys(before), ...answerHeaders, ...Object.keys(after)],
    valuesOf(registrant) {
      const source = sourceOf(registrant);
      return readers.map((read) => read(source));
    },
  };
}

const iso = (at: number | null): string | null => (at === null ? null : new Date(at).toISOString());

function staffFacts(ctx: EventContext): Facts<RegistrationView> {
  return {
    kind: (view) => view.kind,
    form: (view) => view.form,
    status: (view) => view.status,
    ...(can(ctx, all("decisions:read")) && { decision: (view) => view.decision }),
    releasedDecision: (view) => view.releasedDecision,
    rsvp: (view) => view.rsvp,
    teamId: (view) => view.teamId,
    hasResume: (view) => view.files.resume !== undefined,
    hasWaiver: (view) => view.files.waiver !== undefined,
    createdAt: (view) => iso(view.createdAt),
    submittedAt: (view) => iso(view.submittedAt),
    guardianConsentedAt: (view) => iso(view.guardianConsentedAt),
    checkedInAt: (view) => iso(view.checkedInAt),
    staffNotes: (view) => view.staffNotes || null,
  };
}

function mlhSheet(ctx: EventContext): Sheet {
  const asked = keysReadBy(ctx, "staff");
  const optional = MLH_OPTIONAL_ANSWERS.filter((key) => asked.includes(key));
  function viewOf(registrant: Registrant): RegistrationView {
    const view = viewRegistration(ctx, registrant);
    return { ...view, answers: inMlhValues(view.answers) };
  }
  return sheetOf(viewOf, [
    { email: (view) => view.email },
    MLH_ANSWERS,
    {
      checkedIn: (view) => view.checkedInAt !== null,
      ...Object.fromEntries(
        optional.map((key) => [key, (view: RegistrationView) => view.answers[key]]),
      ),
    },
  ]);
}

/** `labels` gives each choice as people now read it, in place of its lasting value. */
export function sheetFor(ctx: EventContext, audience: ExportAudience, labels = false): Sheet {
  const id = (source: { id: string }): string => source.id;
  const email = (source: { email: string }): string => source.email;
  const formOf = (registrant: Registrant): StoredForm => formByKey(ctx.event, registrant.form);
  const worded = (registrant: Registrant, answers: Answers): Answers =>
    labels ? withLabels(everyQuestion(formOf(registrant)), answers) : answers;
  function withRemoved(registrant: Registrant): RegistrationView {
    const view = viewRegistration(ctx, registrant);
    const removed = removedAnswers(ctx, formOf(registrant), "staff", registrant.answers);
    view.answers = worded(registrant, { ...removed, ...view.answers });
    return view;
  }
  switch (audience) {
    case "staff":
      return sheetOf(withRemoved, [{ id, email }, keysReadBy(ctx, "staff"), staffFacts(ctx)]);
    case "mlh":
      return mlhSheet(ctx);
    case "sponsor":
      return sheetOf<Registrant>(
        (registrant) => ({
          ...registrant,
          answers: worded(registrant, sharedAnswers(ctx, registrant)),
        }),
        [
          { id, email },
          keysReadBy(ctx, "sponsor"),
          { hasResume: ({ files }) => files.resume !== undefined },
        ],
      );
  }
}
