import { everyItem } from "../../src/sdk/index.ts";
import { check, type Person, type Phase, whoAre } from "./season.ts";

/** The server breaks ties. The books take its order, once it is seen to follow the marks. */
function inRankOrder(applied: Person[], ranked: { registrationId: string }[]): Person[] {
  const place = new Map(ranked.map(({ registrationId }, index) => [registrationId, index]));
  const placeOf = ({ registrationId }: Person): number => place.get(registrationId) ?? -1;
  check(place.size === applied.length, `${place.size} were ranked, of ${applied.length}`);
  const ordered = applied.toSorted((one, other) => placeOf(one) - placeOf(other));
  const followsMarks = ordered.every(
    (person, index) =>
      placeOf(person) === index && person.points <= (ordered[index - 1] ?? person).points,
  );
  check(followsMarks, "the ranks do not follow the marks");
  return ordered;
}

export const decide: Phase = async (season) => {
  const { event, seats, waitlistSize, staff } = season;
  const preview = everyItem((cursor) =>
    staff.organizer.assignDecisions({ event, query: { dryRun: true, cursor } }),
  );
  const ranked = inRankOrder(whoAre(season, "submitted"), await Array.fromAsync(preview));
  await staff.organizer.assignDecisions({ event });

  const early = await ranked[0]?.api.getOwnStatus({ event });
  check(!JSON.stringify(early).includes('"accepted"'), "a decision showed before its release");
  const { counts } = await staff.organizer.releaseDecisions({ event });
  console.log(
    `Released: ${counts.accepted} accepted, ${counts.waitlisted} waitlisted, ${counts.rejected} rejected`,
  );

  season.waitlist = ranked.slice(seats, seats + waitlistSize);
  for (const person of ranked) person.status = "rejected";
  for (const person of ranked.slice(0, seats)) person.status = "accepted";
  for (const person of season.waitlist) person.status = "waitlisted";
};
