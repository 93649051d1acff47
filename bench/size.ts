import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildWorker, DEPLOYED_WORKER } from "./support/build.ts";
import { workerdCpuMs } from "./support/cpu-time.ts";
import { median, type Part, rounded } from "./support/figures.ts";
import { startServer } from "./support/server.ts";
import { scratchFolder } from "./support/workspace.ts";

const ROUNDS = 7;
const EMPTY_WORKER = "export default { fetch: () => new Response() };";

async function cpuMsToFirstReply(script: string): Promise<number> {
  const storage = scratchFolder("storage");
  await using server = await startServer({ script, storage });
  const reply = await fetch(`${server.url}/health/live`);
  if (!reply.ok) throw new Error(`The Worker answered ${reply.status}.`);
  return workerdCpuMs();
}

/** The bundle that a deploy uploads, and how much more CPU than an empty Worker it takes to answer. */
export const size: Part = async () => {
  const script = await buildWorker(DEPLOYED_WORKER);
  const empty = join(dirname(script), "empty.js");
  writeFileSync(empty, EMPTY_WORKER);
  const costs: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    costs.push((await cpuMsToFirstReply(script)) - (await cpuMsToFirstReply(empty)));
  }
  const bundle = readFileSync(script);
  return [
    {
      name: "Bundle",
      value: bundle.length / 1000,
      unit: "KB",
      detail: `${rounded(gzipSync(bundle).length / 1000)} KB gzipped`,
    },
    {
      name: "Start-up and first reply",
      value: median(costs),
      unit: "ms of CPU",
      target: { atMost: 1000 },
    },
  ];
};
