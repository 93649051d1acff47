import { type Facts, setFactsStep } from "../../core/features/admissions/decide.ts";
import { checkIn, scanAtCheckpoint } from "../../core/features/door/scan.ts";
import { markApplication } from "../../core/features/review/marks.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { expireOffersStep } from "../../core/model/registrations/seat-changes.ts";
import { withdrawRegistration } from "../../core/workflows/registrations/withdraw.ts";
import { type Applicant, daysAgo, type Fate } from "./applicants.ts";
import { commitForEach } from "./commit.ts";
import { pick } from "./people.ts";

const OFFERED = { decision: "accepted", release: true } as const;

/** The marks that lead to each fate, and what staff then decide. */
function outcomes(ctx: EventContext): Partial<Record<Fate, { marks: number[]; facts?: Facts }>> {
  const high = [4, 4, 5];
  return {
    checkedIn: { marks: high, facts: { ...OFFERED, rsvp: "yes" } },
    confirmed: { marks: high, facts: { ...OFFERED, rsvp: "yes" } },
    accepted: { marks: high, facts: OFFERED },
    declined: { marks: high, facts: { ...OFFERED, rsvp: "no" } },
    expired: { marks: high, facts: { ...OFFERED, rsvpDeadlineAt: daysAgo(ctx, 3).now } },
    waitlisted: { marks: [3, 3, 4], facts: { decision: "waitlisted", release: true } },
    rejected: { marks: [1, 2], facts: { decision: "rejected", release: true } },
    unreleased: { marks: high, facts: { decision: "accepted" } },
    reviewed: { marks: [1, 2, 3, 4, 5] },
  };
}

export async function review(
  reviewers: readonly EventContext[],
  applicants: readonly Applicant[],
): Promise<void> {
  for (const { number, id, fate } of applicants) {
    const reviewer = pick(reviewers, number, "reviewer");
    const likely = outcomes(reviewer)[fate]?.marks;
    if (!likely) continue;
    const marks = {
      motivation: pick(likely, number, "motivation"),
      experience: pick(likely, number, "experience"),
    };
    await markApplication(daysAgo(reviewer, 12), id, { marks });
  }
}

export async function decideAll(
  ctx: EventContext,
  applicants: readonly Applicant[],
): Promise<void> {
  const then = daysAgo(ctx, 10);
  const decisions = applicants.map(({ id, fate }) => {
    const facts = outcomes(ctx)[fate]?.facts;
    return facts && setFactsStep(then, id, { ...facts, silent: true });
  });
  await commitForEach(ctx, [...decisions, expireOffersStep(ctx)]);
  for (const { id } of applicants.filter(({ fate }) => fate === "withdrawn")) {
    await withdrawRegistration(then, id, { notify: false });
  }
}

export async function admit(ctx: EventContext, applicants: readonly Applicant[]): Promise<void> {
  for (const { number, id } of applicants.filter(({ fate }) => fate === "checkedIn")) {
    const person = { registrationId: id };
    await checkIn(ctx, { person });
    if (number % 2 === 0) await scanAtCheckpoint(ctx, "lunch", { person });
  }
}
