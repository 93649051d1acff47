import { eventually, forEach, type Phase, whoAre } from "./season.ts";

/** One offer in six is declined. Each freed seat goes to the top of the waitlist, round after round. */
export const answerOffers: Phase = async (season) => {
  const { event } = season;
  let offered = whoAre(season, "accepted");
  for (let round = 1; offered.length > 0; round++) {
    const declining = offered.filter((_, index) => index % 6 === 5);
    await forEach(`Answering offers, round ${round}`, offered, async (person) => {
      const attending = !declining.includes(person);
      await person.api.submitOwnRsvp({ event, body: { attending } });
      person.status = attending ? "confirmed" : "declined";
    });

    offered = season.waitlist.splice(0, declining.length);
    await forEach("Refilling from the waitlist", offered, async (person) => {
      await eventually(`an offer to ${person.email}`, async () => {
        const { registration } = await person.api.getOwnStatus({ event });
        return registration?.status === "accepted";
      });
      person.status = "accepted";
    });
  }
};
