import { uploadFile } from "../../core/features/files/upload.ts";
import { createTeamStep, enterTeamStep } from "../../core/features/teams/membership.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { ensureAccountStep } from "../../core/model/addresses/account.ts";
import type { Answers } from "../../core/model/forms/definition.ts";
import { formByKey } from "../../core/model/forms/rights.ts";
import { theRegistration } from "../../core/model/registrations/lookup.ts";
import { planWrite } from "../../core/model/registrations/write.ts";
import { newId } from "../../platform/ids.ts";
import { DAY } from "../../platform/time.ts";
import { commitForEach } from "./commit.ts";
import { chance, madeUpAnswers, madeUpDemographics, pick } from "./people.ts";
import { madeUpResume } from "./resume.ts";
import { DEMO_SCHOOLS } from "./venue.ts";

/** How many people end up in each state. */
const FATES = {
  checkedIn: 20,
  confirmed: 30,
  accepted: 20,
  declined: 10,
  expired: 5,
  waitlisted: 20,
  rejected: 15,
  unreleased: 15,
  reviewed: 25,
  submitted: 50,
  withdrawn: 5,
  draft: 35,
} as const;

export type Fate = keyof typeof FATES;

export interface Applicant {
  number: number;
  /** Their registration. */
  id: string;
  fate: Fate;
  answers: Answers;
}

export const daysAgo = (ctx: EventContext, days: number): EventContext => ({
  ...ctx,
  now: ctx.now - Math.round(days * DAY),
});

/** Those who have had a decision applied in the first weeks, and the rest since. */
function dayOfApplying(number: number, fate: Fate): number {
  const isRecent = fate === "submitted" || fate === "draft";
  return isRecent ? 14 * chance(number, "day") : 15 + 14 * chance(number, "day");
}

export async function createApplicants(ctx: EventContext): Promise<Applicant[]> {
  const form = formByKey(ctx.event, "mlh");
  const fates = Object.entries(FATES).flatMap(([fate, count]) =>
    Array<Fate>(count).fill(fate as Fate),
  );
  const planned = fates.map((fate, number) => {
    const then = daysAgo(ctx, dayOfApplying(number, fate));
    const email = `applicant${number + 1}@example.com`;
    const complete = { ...madeUpAnswers(number, DEMO_SCHOOLS), ...madeUpDemographics(number) };
    const submit = fate !== "draft";
    const answers = submit ? complete : Object.fromEntries(Object.entries(complete).slice(0, 3));
    const hasPaperConsent = "guardianEmail" in answers && fate !== "submitted";
    const { id, steps } = planWrite(then, {
      before: undefined,
      email,
      form,
      writer: "applicant",
      isSignUp: true,
      answers,
      submit,
      facts: hasPaperConsent ? { guardianConsentedAt: then.now } : {},
    });
    return {
      applicant: { number, id, fate, answers },
      steps: [ensureAccountStep(then, email), steps],
    };
  });
  await commitForEach(
    ctx,
    planned.map(({ steps }) => steps),
  );
  return planned.map(({ applicant }) => applicant);
}

export async function uploadResumes(
  ctx: EventContext,
  applicants: readonly Applicant[],
): Promise<void> {
  for (const { number, id, fate, answers } of applicants) {
    if (fate === "draft" || number % 8 !== 0) continue;
    const resume = { bytes: madeUpResume(answers), name: "resume.pdf" };
    await uploadFile(
      daysAgo(ctx, Math.min(14, dayOfApplying(number, fate))),
      { file: "resume", registrationId: id },
      resume,
    );
  }
}

const TEAM_WORDS = ["Null", "Sleepy", "Recursive", "Quantum", "Caffeinated", "Async"];
const TEAM_ANIMALS = ["Otters", "Pigeons", "Badgers", "Moths", "Herons"];

/** Of every ten people in a row, the first two, three or four are a team. */
export async function formTeams(
  ctx: EventContext,
  applicants: readonly Applicant[],
): Promise<void> {
  const eligible = applicants.filter(
    ({ fate }) => !["draft", "withdrawn", "submitted"].includes(fate),
  );
  const steps = Array.from({ length: Math.floor(eligible.length / 10) }, (_, team) => {
    const size = pick([2, 3, 4], team, "team size");
    const members = eligible.slice(10 * team, 10 * team + size);
    const then = daysAgo(ctx, 14.5);
    const id = newId(then.now);
    const name = `${TEAM_WORDS[team % TEAM_WORDS.length]} ${TEAM_ANIMALS[team % TEAM_ANIMALS.length]}`;
    return members.map((member, position) => {
      const who = theRegistration(ctx.event, member.id);
      return position === 0
        ? createTeamStep(then, who, id, { name, open: size < 4 })
        : enterTeamStep(then, who, id);
    });
  });
  await ctx.db.batch(steps);
}
