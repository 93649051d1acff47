// Lists, exports and the largest import, within the isolate's 128 MB.
import { strictEqual } from "node:assert";
import { type Figure, type Part, rounded } from "../support/figures.ts";
import { SIZES, seededStorage } from "../support/seed.ts";
import type { Server } from "../support/server.ts";
import { openDatabaseIn } from "../support/storage.ts";
import { AT_EVENT, ask, WATCHED_WORKER } from "./client.ts";
import { ISOLATE, peakMegabytes } from "./gauge.ts";
import { importLargest, MAX_IMPORTED } from "./import.ts";
import { LISTINGS, requireEveryone } from "./listings.ts";

const [SIZE] = SIZES;

/** 300 words. The dash is outside Latin-1, so V8 spends two bytes on each character. */
const ESSAY = "I would — honestly — enjoy building something useful together. ".repeat(30);

function addEssays(storage: string): void {
  using database = openDatabaseIn(storage);
  database
    .prepare("update registrations set answers = json_set(answers, '$.motivation', ?)")
    .run(ESSAY);
}

async function rankAndAssign(server: Server): Promise<void> {
  const ranks = await ask(server, "/api/action/getRanks");
  strictEqual((await ranks.json<{ message: unknown[] }>()).message.length, SIZE);
  const preview = await ask(server, "/api/action/assignApplicationStatus", {});
  const { message } = await preview.json<{ message: Record<string, unknown[]> }>();
  strictEqual(Object.values(message).flat().length, SIZE);
}

export const memory: Part = async () => {
  const storage = await seededStorage(SIZE);
  addEssays(storage);
  const figures: Figure[] = [];
  async function measure(name: string, work: (server: Server) => Promise<void>): Promise<void> {
    figures.push({ name, value: await peakMegabytes(WATCHED_WORKER, storage, work), ...ISOLATE });
  }

  await measure("At rest", async (server) => void (await ask(server, AT_EVENT)));
  for (const listing of LISTINGS) {
    await measure(listing.name, async (server) =>
      requireEveryone(listing, await listing.fetch(server), SIZE),
    );
  }
  await measure("Hack the 6ix ranks and assignment", rankAndAssign);
  await measure(`Import of ${rounded(MAX_IMPORTED)} rows, 20 MB`, importLargest);
  return figures;
};
