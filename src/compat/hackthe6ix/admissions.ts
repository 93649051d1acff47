import * as z from "zod";
import type { Outcome } from "../../core/features/admissions/assign.ts";
import {
  assignAndUpdateReleased,
  releaseEveryone,
} from "../../core/for-compat/hackthe6ix/admissions.ts";
import { loadPeople, type Person } from "../../core/for-compat/hackthe6ix/people.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { authorize } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { inPages, type Pages, ROWS_PER_PAGE } from "../../platform/streams.ts";
import type { Fields } from "../framework/fields.ts";
import { asBoolean, asTime } from "./casts.ts";
import { type ActionCall, adminRoute, longMessage, type Route } from "./route.ts";
import { showUsers } from "./users/properties.ts";

const assignSchema = z.object({
  legit: asBoolean.default(false),
  waitlistOver: asBoolean.default(false),
  waitlistDeadline: asTime.nullish(),
});

const GROUPS = ["accepted", "waitlisted", "rejected", "dead"] as const;

/** A preview shows each user as the assignment would leave them. */
function withDecision(person: Person, decision: Outcome["decision"]): Person {
  return { ...person, registration: person.registration && { ...person.registration, decision } };
}

async function assign({ ctx, input }: ActionCall): Promise<Response> {
  const { legit, waitlistOver, waitlistDeadline } = parseInput(assignSchema, input);
  // The reply shows users, and the rights must be there before anything changes.
  authorize(ctx, all("registrations:read"));
  const promotedDeadlineAt = waitlistDeadline ?? ctx.event.waitlistCutoffAt ?? undefined;
  const { items } = await assignAndUpdateReleased(ctx, {
    dryRun: !legit,
    closeWaitlist: waitlistOver,
    promotedDeadlineAt,
  });

  const load = (outcomes: readonly Outcome[]): Promise<Person[]> =>
    loadPeople(ctx, { registrationIds: outcomes.map(({ registrationId }) => registrationId) });
  // One trip serves all the groups of a small event.
  const everyone = items.length <= ROWS_PER_PAGE && (await load(items));
  async function usersOf(outcomes: readonly Outcome[]): Promise<Fields[]> {
    const decisions = new Map(outcomes.map((each) => [each.registrationId, each.decision]));
    const people = (everyone || (await load(outcomes))).flatMap((person) => {
      const decision = decisions.get(person.registration?.id ?? "");
      return decision ? withDecision(person, decision) : [];
    });
    return showUsers(ctx, people);
  }
  const groups = Map.groupBy(items, ({ decision, passedOver }) =>
    passedOver === "lapsed" ? "dead" : decision,
  );
  const usersIn = (group: (typeof GROUPS)[number]): Pages<Fields> =>
    inPages(groups.get(group) ?? [], usersOf);
  return longMessage(ctx, Object.fromEntries(GROUPS.map((group) => [group, usersIn(group)])));
}

export const ADMISSION_ROUTES: Route[] = [
  adminRoute("/api/action/assignApplicationStatus", assign),
  // The original sends nothing here: its mailing lists carry the news.
  adminRoute("/api/action/releaseApplicationStatus", ({ ctx }) => releaseEveryone(ctx)),
];
