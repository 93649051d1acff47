// Full lists and exports of 10,000, against a bare Worker that pages the same rows out.
import { buildWorker, DEPLOYED_WORKER } from "../support/build.ts";
import { type Figure, median, type Part, rounded } from "../support/figures.ts";
import { SIZES, seededStorage } from "../support/seed.ts";
import { type Server, startServer } from "../support/server.ts";
import { BARE_WORKER, costInWords, invocationsOf, timed, WATCHED_WORKER } from "./client.ts";
import { FLOOR, LISTINGS, type Listing, requireEveryone } from "./listings.ts";

const [SIZE] = SIZES;
const ROUNDS = 3;

async function serve(entry: string): Promise<Server> {
  return startServer({ script: await buildWorker(entry), storage: await seededStorage(SIZE) });
}

async function timeOf(listing: Listing, server: Server): Promise<number> {
  const { result, ms } = await timed(() => listing.fetch(server));
  requireEveryone(listing, result, SIZE);
  return ms;
}

export const lists: Part = async () => {
  await using bare = await serve(BARE_WORKER);
  await using deployed = await serve(DEPLOYED_WORKER);
  await using watched = await serve(WATCHED_WORKER);
  await FLOOR.fetch(bare);

  const figures: Figure[] = [];
  for (const listing of LISTINGS) {
    const bytes = Buffer.concat(await listing.fetch(deployed)).length;
    const floors: number[] = [];
    const times: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      floors.push(await timeOf(FLOOR, bare));
      times.push(await timeOf(listing, deployed));
    }
    await listing.fetch(watched);
    const took = `${rounded(median(times))} ms against ${rounded(median(floors))} ms`;
    figures.push({
      name: listing.name,
      value: median(times.map((ms, round) => ms / (floors[round] ?? NaN))),
      unit: "x floor",
      target: { atMost: 3 },
      detail: `${took}, ${rounded(bytes / 1e6)} MB; ${costInWords(await invocationsOf(watched))}`,
    });
  }
  return figures;
};
