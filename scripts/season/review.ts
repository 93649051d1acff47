import { progress } from "../../src/cli/progress.ts";
import { chance } from "../../src/local/demo/people.ts";
import type { Client } from "../../src/sdk/index.ts";
import { check, type Phase, whoAre } from "./season.ts";

/** Two reviewers work through the pile at once. Each application must reach exactly one. */
export const review: Phase = async (season) => {
  const { event, staff } = season;
  const pile = new Map(
    whoAre(season, "submitted").map((person) => [person.registrationId, person]),
  );
  const advance = progress("Reviewing", pile.size);

  async function work(reviewer: Client): Promise<void> {
    for (;;) {
      const { application } = await reviewer.claimNextReview({ event });
      if (!application) return;
      const registration = application.registrationId;
      const person = pile.get(registration);
      check(person, `${registration} was handed out for review twice, or was never submitted`);
      pile.delete(registration);
      const marks: Record<string, number> = {};
      for (const { key, max } of application.categories) {
        marks[key] = Math.floor(chance(person.number, key) * (max + 1));
        person.points += marks[key];
      }
      await reviewer.updateReview({ event, registration, body: { marks } });
      advance();
    }
  }
  await Promise.all([staff.admin, staff.organizer].map(work));
  check(pile.size === 0, `${pile.size} applications were never handed out for review`);
};
