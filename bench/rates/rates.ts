import type { Usage } from "../../src/local/meter.ts";
import { buildWorker, DEPLOYED_WORKER, LOCAL_WORKER } from "../support/build.ts";
import { type Figure, median, type Part, rounded } from "../support/figures.ts";
import { send } from "../support/load.ts";
import { STAFF, tokenFor } from "../support/people.ts";
import { SIZES, seededStorage } from "../support/seed.ts";
import { startServer } from "../support/server.ts";
import { usageIn } from "../support/usage.ts";
import { Stage } from "./stage.ts";
import { type Ask, FLOORS, type Work, workWith } from "./work.ts";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;

const NATIVE = "native";
const LEAST_OF_NATIVE = 0.85;
const LEAST_AT_TENFOLD = 0.9;

/** One API doing one kind of work at one size. */
interface Series {
  stage: Stage;
  ask: Ask;
  /** One for each round. */
  rates: number[];
  usage?: Usage;
}

interface Contest {
  work: Work;
  floor: Series;
  entrants: { api: string; small: Series; large: Series }[];
}

async function openStage(stack: AsyncDisposableStack, entry: string, size: number): Promise<Stage> {
  const [script, storage] = [await buildWorker(entry), await seededStorage(size)];
  return new Stage(stack.use(await startServer({ script, storage })), size);
}

/** The order turns round every other time, so that none always follows the same one. */
async function playRound({ work, floor, entrants }: Contest, round: number): Promise<void> {
  const all = [floor, ...entrants.flatMap(({ small, large }) => [small, large])];
  for (const { stage, ask, rates } of round % 2 === 0 ? all : all.toReversed()) {
    const checksChanges = work.floor === "write" && stage !== floor.stage;
    const rate = await stage.rateOf(work.cohort, ask, { checksChanges });
    if (round >= 0) rates.push(rate);
  }
}

/** The deployed Worker has no meter, so the local one repeats the work on the same data. */
async function meter(contests: readonly Contest[], side: "small" | "large"): Promise<void> {
  await using stack = new AsyncDisposableStack();
  const stage = await openStage(stack, LOCAL_WORKER, SIZES[side === "small" ? 0 : 1]);
  for (const { work, entrants } of contests) {
    for (const series of entrants.map((entrant) => entrant[side])) {
      // The last call finds the event's forms already in the isolate, as nearly all do.
      for (const call of (await stage.prepare(work.cohort, series.ask)).slice(0, 2)) {
        const { headers } = await send(stage.server.url, call);
        series.usage = usageIn(String(headers["x-d1-usage"]));
      }
    }
  }
}

const shareOf = (series: Series, base: Series): number =>
  median(series.rates.map((rate, round) => rate / (base.rates[round] ?? NaN)));

const perSecond = ({ rates }: Series): string => `${rounded(median(rates))}/s`;

function figuresOf({ work, floor, entrants }: Contest): Figure[] {
  const native = entrants[0]?.small;
  return entrants.flatMap(({ api, small, large }): Figure[] => {
    const name = `${work.name}, ${api}`;
    const { trips = NaN, read = NaN } = small.usage ?? {};
    const ofFloor: Figure = {
      name,
      value: shareOf(small, floor),
      unit: `of ${work.floor} floor`,
      target: [NATIVE, work.alsoHeld].includes(api) ? { atLeast: work.target } : undefined,
      detail: `${perSecond(small)} against ${perSecond(floor)}, ${trips} trips`,
    };
    const ofNative = (base: Series): Figure[] => [
      {
        name,
        value: shareOf(small, base),
        unit: "of native",
        target: { atLeast: LEAST_OF_NATIVE },
      },
      { name, value: trips, unit: "trips", target: { atMost: base.usage?.trips ?? NaN } },
    ];
    const atTenfold: Figure[] = [
      {
        name,
        value: shareOf(large, small),
        unit: "at 100,000",
        target: { atLeast: LEAST_AT_TENFOLD },
      },
      {
        name,
        value: large.usage?.read ?? NaN,
        unit: "rows read at 100,000",
        target: { atMost: read },
      },
    ];
    return [ofFloor, ...(native && api !== NATIVE ? ofNative(native) : []), ...atTenfold];
  });
}

/** The requests of the three rushes, as shares of what a bare Worker manages in the same round. */
export const rates: Part = async () => {
  await using stack = new AsyncDisposableStack();
  const bare = await openStage(stack, "bench/rates/floor.ts", SIZES[0]);
  const small = await openStage(stack, DEPLOYED_WORKER, SIZES[0]);
  const large = await openStage(stack, DEPLOYED_WORKER, SIZES[1]);
  const contests = workWith(await tokenFor(STAFF.volunteer)).map(
    (work): Contest => ({
      work,
      floor: { stage: bare, ask: FLOORS[work.floor], rates: [] },
      entrants: Object.entries({ [NATIVE]: work.native, ...work.compatible }).map(([api, ask]) => ({
        api,
        small: { stage: small, ask, rates: [] },
        large: { stage: large, ask, rates: [] },
      })),
    }),
  );
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const contest of contests) await playRound(contest, round);
  }
  await meter(contests, "small");
  await meter(contests, "large");
  return contests.flatMap(figuresOf);
};
