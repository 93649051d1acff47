// The CPU time of the largest import, in the Worker and the database together.
import { partialDeepStrictEqual } from "node:assert";
import { MAX_TABLE_BYTES } from "../../src/core/kernel/tabular/table.ts";
import { buildWorker } from "../support/build.ts";
import { workerdCpuMs } from "../support/cpu-time.ts";
import { type Part, rounded } from "../support/figures.ts";
import { SIZES, seededStorage } from "../support/seed.ts";
import { type Server, startServer } from "../support/server.ts";
import { AT_EVENT, ask, costInWords, invocationsOf, WATCHED_WORKER } from "./client.ts";

export const MAX_IMPORTED = 100_000;

/** As many rows and as many bytes as an import takes. */
function largestFile(): Buffer {
  const header = "Email,First name,Last name,Age,School,Motivation\n";
  const width = Math.floor((MAX_TABLE_BYTES - header.length) / MAX_IMPORTED);
  const rows = Array.from({ length: MAX_IMPORTED }, (_, number) => {
    const row = `imported${number}@example.com,Ada,Example,20,Example University 1,`;
    return `${row.padEnd(width - 1, "and more words ")}\n`;
  });
  return Buffer.from(header + rows.join(""));
}

export async function importLargest(server: Server): Promise<void> {
  const reply = await ask(server, `${AT_EVENT}/registrations/import`, largestFile());
  partialDeepStrictEqual(await reply.json(), { counts: { created: MAX_IMPORTED, failed: 0 } });
}

export const largestImport: Part = async () => {
  const [script, storage] = [await buildWorker(WATCHED_WORKER), await seededStorage(SIZES[0])];
  await using server = await startServer({ script, storage });
  await invocationsOf(server);
  const before = workerdCpuMs();
  await importLargest(server);
  return [
    {
      name: `Import of ${rounded(MAX_IMPORTED)} rows, 20 MB`,
      value: (workerdCpuMs() - before) / 1000,
      unit: "s of CPU",
      detail: costInWords(await invocationsOf(server)),
    },
  ];
};
