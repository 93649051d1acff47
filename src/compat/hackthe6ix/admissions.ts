import { z } from "zod";
import { authorize } from "../../core/access/authorize.ts";
import { all } from "../../core/access/grants.ts";
import { assignByRank, type Outcome } from "../../core/admissions/assign.ts";
import { releaseDecisions } from "../../core/admissions/release.ts";
import { NO_LIMIT } from "../../core/admissions/seats.ts";
import { loadPeople, type Person } from "../../core/people/read.ts";
import { parseInput } from "../../core/refusals.ts";
import type { Fields } from "../framework/fields.ts";
import { asBoolean, asTime } from "./casts.ts";
import { type ActionCall, ADMIN, action, type Route } from "./route.ts";
import { showUsers } from "./users/properties.ts";

const assignSchema = z.object({
  legit: asBoolean.default(false),
  waitlistOver: asBoolean.default(false),
  waitlistDeadline: asTime.nullish(),
});

/** A preview shows each user as the assignment would leave them. */
function withDecision(person: Person, decision: Outcome["decision"]): Person {
  return { ...person, registration: person.registration && { ...person.registration, decision } };
}

async function assign({ ctx, input }: ActionCall): Promise<Fields> {
  const { legit, waitlistOver, waitlistDeadline } = parseInput(assignSchema, input);
  // The reply shows users, and the rights must be there before anything changes.
  authorize(ctx, all("registrations:read"));
  const promotedDeadlineAt = waitlistDeadline ?? ctx.event.waitlistCutoffAt ?? undefined;
  const { items } = await assignByRank(
    ctx,
    {
      dryRun: !legit,
      closeWaitlist: waitlistOver,
      promotedDeadlineAt,
      tellReleased: { silent: true, keepDeadlines: promotedDeadlineAt !== undefined },
    },
    { limit: NO_LIMIT },
  );

  const outcomes = new Map(items.map((outcome) => [outcome.registrationId, outcome]));
  const groups: Record<string, Person[]> = { accepted: [], waitlisted: [], rejected: [], dead: [] };
  for (const person of await loadPeople(ctx, { registrationIds: [...outcomes.keys()] })) {
    const { decision = null, passedOver } = outcomes.get(person.registration?.id ?? "") ?? {};
    groups[passedOver === "lapsed" ? "dead" : (decision ?? "")]?.push(
      withDecision(person, decision),
    );
  }
  return Object.fromEntries(
    Object.entries(groups).map(([name, people]) => [name, showUsers(ctx, people)]),
  );
}

export const ADMISSION_ROUTES: Route[] = [
  action("POST", "assignApplicationStatus", [ADMIN], assign),
  // The original sends nothing here: its mailing lists carry the news.
  action("POST", "releaseApplicationStatus", [ADMIN], async ({ ctx }) => {
    const release = { silent: true, keepDeadlines: true, withAccountIds: true };
    return (await releaseDecisions(ctx, release)).accountIds;
  }),
];
