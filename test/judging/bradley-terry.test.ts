import fc from "fast-check";
import { expect, it } from "vitest";
import { fitBradleyTerry } from "../../src/core/features/judging/bradley-terry.ts";

const project = fc.constantFrom(..."abcdefgh");
const comparisons = fc.array(
  fc
    .record({ winnerId: project, loserId: project })
    .filter((each) => each.winnerId !== each.loserId),
  { maxLength: 60 },
);

it("does not depend on the order of the comparisons", () => {
  const reordered = comparisons.chain((made) =>
    fc.tuple(fc.constant(made), fc.shuffledSubarray(made, { minLength: made.length })),
  );
  fc.assert(
    fc.property(reordered, ([made, shuffled]) => {
      expect(fitBradleyTerry(shuffled)).toEqual(fitBradleyTerry(made));
    }),
    { seed: 7 },
  );
});

it("finds the optimum, where each project's expected wins are its wins", () => {
  const chance = (lead) => 1 / (1 + Math.exp(-lead));
  fc.assert(
    fc.property(comparisons, (made) => {
      const fit = fitBradleyTerry(made);
      for (const [id, strength] of fit) {
        let surplus = 0.5 - chance(strength);
        for (const { winnerId, loserId } of made) {
          const upset = chance(fit.get(loserId) - fit.get(winnerId));
          surplus += upset * (Number(winnerId === id) - Number(loserId === id));
        }
        expect(surplus).toBeCloseTo(0, 4);
      }
    }),
    { seed: 7 },
  );
});
