import fc from "fast-check";
import { it } from "vitest";
import { Refusal } from "../../src/core/kernel/refusals.ts";
import { ODD_TEXTS } from "./odd-values.ts";
import { isChosen, ROUNDS, replayCommand, SEED, TIMEOUT } from "./run.ts";

const RUNS_PER_ROUND = 60;

/** A test that `check` holds of whatever the arbitraries give. `setUp` makes its first argument. */
export function property(name, arbitraries, check, { runs = RUNS_PER_ROUND, setUp } = {}) {
  it.runIf(isChosen(name))(name, { timeout: TIMEOUT }, async () => {
    const given = setUp ? [await setUp()] : [];
    const holds = async (...values) => {
      await check(...given, ...values);
    };
    const options = { seed: SEED, numRuns: runs * ROUNDS };
    await fc.assert(fc.asyncProperty(...arbitraries, holds), options).catch((error) => {
      error.message += `\nReplay: ${replayCommand(name)}`;
      throw error;
    });
  });
}

/** What `parse` gives, or nothing if it refuses. Any other error fails the test. */
export async function unlessRefused(parse) {
  try {
    return await parse();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

/** Text put together from these pieces, which gets deeper into a parser than random letters do. */
export const textOf = (...pieces) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength: 24, size: "max" });

const SHORT_ODD_TEXTS = ODD_TEXTS.filter(({ length }) => length < 60);

export const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom(...SHORT_ODD_TEXTS),
  textOf(...SHORT_ODD_TEXTS),
);

/** JSON whose keys and texts are mostly these words. */
export function jsonOf(...words) {
  const word = fc.oneof({ arbitrary: fc.constantFrom(...words), weight: 8 }, anyText);
  const number = fc.oneof(
    fc.integer({ min: -2, max: 5 }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(word, word, number, fc.boolean(), fc.constant(null)),
      fc.array(tie("value"), { maxLength: 3 }),
      { arbitrary: fc.dictionary(word, tie("value"), { maxKeys: 2, minKeys: 1 }), weight: 2 },
    ),
  }));
  return value.map((each) => JSON.parse(JSON.stringify(each)));
}
