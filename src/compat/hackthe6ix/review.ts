import * as z from "zod";
import { markApplication } from "../../core/features/review/marks.ts";
import { nextApplication } from "../../core/features/review/next.ts";
import { applicableCategories } from "../../core/features/review/rubric.ts";
import { reviewSettings } from "../../core/features/review/settings.ts";
import type { ReviewSheet } from "../../core/features/review/sheet.ts";
import {
  holdersOfUnchecked,
  loadPeople,
  registrantKnownAsUnchecked,
} from "../../core/for-compat/hackthe6ix/people.ts";
import { rankedIds } from "../../core/for-compat/hackthe6ix/ranks.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { formByKey } from "../../core/model/forms/rights.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { mapPages } from "../../platform/streams.ts";
import type { Fields } from "../framework/fields.ts";
import { askedAt, pathOfKey, showAnswer } from "./application.ts";
import { asBoolean, asName } from "./casts.ts";
import { nest } from "./documents.ts";
import { rewording, Worded } from "./errors.ts";
import { type ActionCall, action, longMessage, type Route, SUCCESS } from "./route.ts";
import { asMark, SCORES, showUsers } from "./users/properties.ts";

/** For a reviewer who may not see the whole user. Its `_id` names the application, not the person. */
function anonymousCandidate(ctx: EventContext, sheet: ReviewSheet): Fields {
  const { registrationId, email, answers, categories, marks } = sheet;
  const asked = askedAt(formByKey(ctx.event, sheet.form), "application");
  return nest([
    ...Object.entries({
      _id: registrationId,
      email,
      firstName: answers.firstName,
      lastName: answers.lastName,
      hackerApplication: {},
    }),
    ...asked.map(
      (question) =>
        [
          `hackerApplication.${pathOfKey(question.key)}`,
          showAnswer(question, answers[question.key]),
        ] as const,
    ),
    ...categories.map(({ key }) => [`${SCORES}${key}.score`, marks[key] ?? -1] as const),
  ]);
}

async function getCandidate({ ctx, input }: ActionCall): Promise<Fields> {
  const { category } = parseInput(z.object({ category: z.string().optional() }), input);
  const sheet = await nextApplication(ctx, { category: category || undefined, hold: false });
  if (!sheet)
    throw new Worded(registrationRefusals.registration_not_found(), [
      404,
      "No applications to review",
    ]);
  const seesWhole =
    can(ctx, all("registrations:read")) && !reviewSettings.of(ctx.event).blindReview;
  const people = seesWhole
    ? await loadPeople(ctx, { registrationIds: [sheet.registrationId] })
    : [];
  return showUsers(ctx, people)[0] ?? anonymousCandidate(ctx, sheet);
}

const gradeSchema = z.object({ candidateID: asName, grade: z.record(z.string(), asMark) });

async function gradeCandidate({ ctx, input }: ActionCall): Promise<string> {
  const { candidateID, grade } = parseInput(gradeSchema, {
    ...input,
    grade: input.grade ?? input.grades,
  });
  const candidate = await registrantKnownAsUnchecked(ctx, candidateID);
  const form = formByKey(ctx.event, candidate.form);
  const applicable = applicableCategories(form, candidate.answers);
  // The original takes a first-timer's portfolio grade, and leaves it out of the score.
  const isLeftOut = (key: string): boolean =>
    form.rubric.some((category) => category.key === key && !applicable.includes(category));
  const counted = Object.entries(grade).filter(([key]) => !isLeftOut(key));
  if (counted.length === 0 && Object.keys(grade).length > 0) return SUCCESS;
  await rewording(
    () =>
      markApplication(ctx, candidate.id, {
        marks: Object.fromEntries(counted),
        replaceOthers: true,
        onlyUndecided: true,
      }),
    (refusal) =>
      refusal.errors.some(({ code }) => code === "unknown_field") &&
      new Worded(refusal, [403, refusal.message]),
  );
  return SUCCESS;
}

async function getRanks({ ctx, input }: ActionCall): Promise<Response> {
  const { usePersonalScore } = parseInput(
    z.object({ usePersonalScore: asBoolean.optional() }),
    input,
  );
  const registrationIds = await rankedIds(ctx, usePersonalScore ? "personal" : undefined);
  const users = mapPages(holdersOfUnchecked(ctx, registrationIds), (people) =>
    showUsers(ctx, people),
  );
  return longMessage(ctx, users);
}

export const REVIEW_ROUTES: Route[] = [
  action("GET", "getCandidate", [all("reviews:write")], getCandidate),
  action("POST", "gradeCandidate", [all("reviews:write")], gradeCandidate),
  action("GET", "getRanks", [all("reviews:read")], getRanks),
];
