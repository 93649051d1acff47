// Work on the whole event, at 100,000 against 10,000.
import { partialDeepStrictEqual, strictEqual } from "node:assert";
import { rmSync } from "node:fs";
import { buildWorker } from "../support/build.ts";
import { type Figure, median, type Part, rounded } from "../support/figures.ts";
import { SIZES, seededStorage } from "../support/seed.ts";
import { type Server, startServer } from "../support/server.ts";
import { openDatabaseIn } from "../support/storage.ts";
import {
  AT_EVENT,
  costInWords,
  download,
  highest,
  invocationsOf,
  timed,
  WATCHED_WORKER,
} from "./client.ts";
import { CSV_EXPORT, requireEveryone } from "./listings.ts";
import type { Invocation } from "./workers/watch.ts";

const [SMALL, LARGE] = SIZES;
const ROUNDS = 3;

interface Work {
  name: string;
  fetch(server: Server): Promise<Buffer[]>;
  check(bodies: Buffer[], size: number): void;
}

interface Run {
  work: Work;
  size: number;
  ms: number;
  invocations: Invocation[];
}

function call(
  path: string,
  body: object | undefined,
  reply: (size: number) => object,
): Omit<Work, "name"> {
  return {
    fetch: async (server) => [await download(server, AT_EVENT + path, body)],
    check: ([text], size) => partialDeepStrictEqual(JSON.parse(String(text)), reply(size)),
  };
}

/** What the seeded event's seats and waitlist leave. */
const decided = (size: number): object => ({
  accepted: (30 * size) / 100,
  waitlisted: (15 * size) / 100,
  rejected: (55 * size) / 100,
});

const READS: readonly Work[] = [
  {
    name: "Statistics, uncached",
    ...call("/statistics?refresh=true", undefined, (size) => ({
      funnel: { submitted: size },
      answered: { school: size },
      review: { scored: size },
    })),
  },
  { ...CSV_EXPORT, check: (bodies, size) => requireEveryone(CSV_EXPORT, bodies, size) },
];

const WRITES: readonly Work[] = [
  {
    name: "Assign",
    ...call("/decisions/assign", {}, (size) => ({ changed: size, counts: decided(size) })),
  },
  {
    name: "Release",
    ...call("/decisions/release", {}, (size) => ({ released: size, counts: decided(size) })),
  },
];

function requireMailForAll(storage: string, size: number): void {
  using database = openDatabaseIn(storage);
  const owed = database
    .prepare("select count(*) as mails from jobs where kind = 'mail.send'")
    .get();
  strictEqual(owed?.mails, size);
}

/** Each work once at each size, on fresh databases. */
async function round(): Promise<Run[]> {
  const script = await buildWorker(WATCHED_WORKER);
  await using ending = new AsyncDisposableStack();
  const sites: { size: number; storage: string; server: Server }[] = [];
  for (const size of SIZES) {
    const storage = await seededStorage(size);
    ending.defer(() => rmSync(storage, { recursive: true }));
    sites.push({ size, storage, server: ending.use(await startServer({ script, storage })) });
  }
  // A cold start would weigh most on the smaller size, and so flatter the ratio.
  for (const { server } of sites.slice(0, 1)) {
    for (const work of READS) await work.fetch(server);
    await invocationsOf(server);
  }

  const runs: Run[] = [];
  for (const work of [...READS, ...WRITES]) {
    for (const { size, server } of sites) {
      const { result, ms } = await timed(() => work.fetch(server));
      work.check(result, size);
      runs.push({ work, size, ms, invocations: await invocationsOf(server) });
    }
  }
  for (const { storage, size } of sites) requireMailForAll(storage, size);
  return runs;
}

function growthOf(name: string, runs: readonly Run[]): Figure {
  const at = (wanted: number): Run[] => runs.filter(({ size }) => size === wanted);
  const [small, large] = [at(SMALL), at(LARGE)];
  const took = (alike: Run[]): string => `${rounded(median(alike.map(({ ms }) => ms)))} ms`;
  return {
    name,
    value: median(large.map(({ ms }, index) => ms / (small[index]?.ms ?? NaN))),
    unit: "x",
    target: { atMost: 12 },
    detail: `${took(large)} against ${took(small)}; ${costInWords(large[0]?.invocations ?? [])}`,
  };
}

export const scale: Part = async () => {
  const runs: Run[] = [];
  for (let done = 0; done < ROUNDS; done++) runs.push(...(await round()));
  const all = runs.flatMap(({ invocations }) => invocations);
  return [
    ...Array.from(
      Map.groupBy(runs, ({ work }) => work.name),
      ([name, alike]) => growthOf(name, alike),
    ),
    {
      name: "Longest D1 call",
      value: highest(all, "longestTripMs") / 1000,
      unit: "s",
      target: { atMost: 30 },
    },
    {
      name: "Most queries in a request",
      value: highest(all, "statements"),
      unit: "queries",
      target: { atMost: 1000 },
      detail: "each statement of a batch counted",
    },
  ];
};
