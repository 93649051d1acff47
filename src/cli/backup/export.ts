import { createWriteStream, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE } from "../../platform/time.ts";
import { Failure } from "../failure.ts";
import { failureFor } from "../remote/api.ts";
import { overNetwork, PassingFailure, retrying } from "../remote/retry.ts";
import type { Journal } from "./journal.ts";
import type { RemoteDatabase } from "./remote-database.ts";

interface ExportState {
  status: "active" | "complete" | "error";
  at_bookmark?: string;
  error?: string;
  result?: { signed_url: string };
}

/** An export's link works for an hour. An older export would also be a surprise in a new backup. */
const KEPT_MS = 45 * MINUTE;

const POLL_MS = 500;

/** D1 cancels an export that nobody asks about. */
async function makeExport({ api, path }: RemoteDatabase): Promise<string> {
  let bookmark: string | undefined;
  for (;;) {
    const state = await retrying(async () => {
      const request = { output_format: "polling", current_bookmark: bookmark };
      const { result } = await api.json<ExportState>(`${path}/export`, request);
      if (result.status !== "error" && !result.error) return result;
      bookmark = undefined;
      throw failureFor(`D1 could not export the database: ${result.error}.`);
    });
    if (state.result) return state.result.signed_url;
    bookmark = state.at_bookmark;
    await sleep(POLL_MS);
  }
}

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** Fetches what the file at `path` still lacks. */
async function downloadRest(url: string, path: string): Promise<void> {
  const headers = { range: `bytes=${sizeOf(path)}-`, "accept-encoding": "identity" };
  const reply = await overNetwork(fetch(url, { headers }));
  if (!reply.ok || !reply.body) {
    await reply.body?.cancel();
    // There is no byte beyond those that are here.
    if (reply.status === 416) return;
    const message = `The export's download answered ${reply.status}.`;
    throw failureFor(message, reply.status === 429 ? 503 : reply.status);
  }
  const isRest = reply.status === 206;
  await overNetwork(pipeline(reply.body, createWriteStream(path, { flags: isRest ? "a" : "w" })));
  const whole = isRest
    ? reply.headers.get("content-range")?.split("/")[1]
    : reply.headers.get("content-length");
  if (!whole) throw new Failure("The export came with no length, so it may have been cut short.");
  if (sizeOf(path) !== Number(whole)) throw new PassingFailure("The export's download broke off.");
}

async function download(url: string, path: string): Promise<void> {
  let isWhole = false;
  while (!isWhole) {
    isWhole = await retrying(async () => {
      const before = sizeOf(path);
      try {
        await downloadRest(url, path);
        return true;
      } catch (error) {
        // A long download may break any number of times, as long as it gets further.
        if (error instanceof PassingFailure && sizeOf(path) > before) return false;
        throw error;
      }
    });
  }
}

/** The export that an earlier run made, if this one can go on with it. */
export function keptExport(journal: Journal): { url: string; madeAt: number } | undefined {
  const made = journal.read("export");
  return made && Date.now() - made.madeAt < KEPT_MS ? made : undefined;
}

/** Gives a file of SQL that holds the database at one instant, which only an export can do. */
export async function fetchExport(
  database: RemoteDatabase,
  journal: Journal,
): Promise<{ path: string; madeAt: number }> {
  const path = join(journal.scratch, "export.sql");
  let made = keptExport(journal);
  if (!made) {
    journal.write("export", null);
    rmSync(path, { force: true });
    console.log("Exporting the database. The deployment answers no request meanwhile...");
    const madeAt = Date.now();
    made = { madeAt, url: await makeExport(database) };
    journal.write("export", made);
  }
  console.log("Downloading the export. The deployment is answering again...");
  await download(made.url, path).catch((error: unknown) => {
    // A link that was refused will be refused again.
    if (error instanceof Failure && !(error instanceof PassingFailure))
      journal.write("export", null);
    throw error;
  });
  return { path, madeAt: made.madeAt };
}
