import { setTimeout } from "node:timers/promises";
import { buildWorker } from "../support/build.ts";
import { type Figure, median, type Part, rounded } from "../support/figures.ts";
import { type Inspector, inspect } from "../support/inspector.ts";
import { seededStorage } from "../support/seed.ts";
import { type Server, startServer } from "../support/server.ts";
import { type Bill, billOf, INCLUDED, ITEMS } from "./bill.ts";
import { type Activity, APPLICANTS, SIGN_IN, seasonAt } from "./season.ts";

/** The bill once every job that is due has been done. */
async function settledBill({ url, miniflare }: Server): Promise<Bill> {
  const database = await miniflare.getD1Database("DB");
  const due = "select 1 from jobs where status = 'pending' and (claimed or due_at <= ?) limit 1";
  for (;;) {
    const isBusy = await database.prepare(due).bind(Date.now()).first();
    const bill = await (await fetch(`${url}/bill`)).json<Bill & { jobRuns: number }>();
    if (!isBusy && bill.jobRuns === 0) return bill;
    await setTimeout(200);
  }
}

interface Metered {
  name: string;
  /** For the season. Its `cpuMs` is still a count of the profiler's samples. */
  bill: Bill;
  usualGapMs: number;
}

/** V8 samples only while the Worker's isolate runs, so the local D1, KV, R2 and queue are left out. */
async function meter(server: Server, inspector: Inspector, activity: Activity): Promise<Metered> {
  const { name, samples, times, act } = activity;
  const before = await settledBill(server);
  await inspector.call("Profiler.start");
  for (let number = 0; number < samples; number++) await act(number);
  const after = await settledBill(server);
  const { profile } = await inspector.call<{ profile: { timeDeltas: number[] } }>("Profiler.stop");
  const used = billOf((item) => Math.max(0, after[item] - before[item]));
  used.cpuMs = profile.timeDeltas.length;
  const bill = billOf((item) => (used[item] * times) / samples);
  return { name, bill, usualGapMs: median(profile.timeDeltas) / 1000 };
}

/** A whole season in one billing month, as shares of what the plan includes. */
export const cost: Part = async () => {
  await using server = await startServer({
    script: await buildWorker("bench/cost/worker.ts"),
    storage: await seededStorage(APPLICANTS),
    runsJobs: true,
    inspectorPort: 0,
  });
  using inspector = await inspect(server);
  await inspector.call("Profiler.enable");
  await fetch(`${server.url}/health/ready`);
  const bills: Metered[] = [];
  for (const activity of await seasonAt(server.url)) {
    bills.push(await meter(server, inspector, activity));
  }
  // Hashing a password keeps the isolate running, so there the gaps are the sampler's own interval.
  const intervalMs = bills.find(({ name }) => name === SIGN_IN)?.usualGapMs ?? NaN;
  for (const { bill } of bills) bill.cpuMs *= intervalMs;
  return ITEMS.map((item): Figure => {
    const included = INCLUDED[item];
    const total = bills.reduce((sum, { bill }) => sum + bill[item], 0);
    const largest = bills
      .toSorted((one, other) => other.bill[item] - one.bill[item])
      .slice(0, 3)
      .filter(({ bill }) => bill[item] > 0)
      .map(({ name, bill }) => `${name} ${Math.round((100 * bill[item]) / total)}%`);
    return {
      name: included.name,
      value: (100 * total) / included.amount,
      unit: "%",
      target: { atMost: "targetShare" in included ? included.targetShare : 100 },
      detail: `${rounded(total)}: ${largest.join(", ")}`,
    };
  });
};
