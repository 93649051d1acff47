import { setTimeout } from "node:timers/promises";
import { buildWorker } from "../support/build.ts";
import { workerdCpuMs } from "../support/cpu-time.ts";
import { type Figure, type Part, rounded } from "../support/figures.ts";
import { seededStorage } from "../support/seed.ts";
import { type Server, startServer } from "../support/server.ts";
import { type Bill, billOf, INCLUDED, ITEMS } from "./bill.ts";
import { type Activity, APPLICANTS, seasonAt } from "./season.ts";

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

/** CPU time is all of workerd's, so it overstates: the local D1, KV, R2 and queue are in it too. */
async function seasonBillFor(server: Server, { samples, times, act }: Activity): Promise<Bill> {
  const before = { ...(await settledBill(server)), cpuMs: workerdCpuMs() };
  for (let number = 0; number < samples; number++) await act(number);
  const after = { ...(await settledBill(server)), cpuMs: workerdCpuMs() };
  return billOf((item) => (Math.max(0, after[item] - before[item]) * times) / samples);
}

/** A whole season in one billing month, as shares of what the plan includes. */
export const cost: Part = async () => {
  await using server = await startServer({
    script: await buildWorker("bench/cost/worker.ts"),
    storage: await seededStorage(APPLICANTS),
    runsJobs: true,
  });
  await fetch(`${server.url}/health/ready`);
  const bills: { name: string; bill: Bill }[] = [];
  for (const activity of await seasonAt(server.url)) {
    bills.push({ name: activity.name, bill: await seasonBillFor(server, activity) });
  }
  return ITEMS.map((item): Figure => {
    const total = bills.reduce((sum, { bill }) => sum + bill[item], 0);
    const largest = bills
      .toSorted((one, other) => other.bill[item] - one.bill[item])
      .slice(0, 3)
      .filter(({ bill }) => bill[item] > 0)
      .map(({ name, bill }) => `${name} ${Math.round((100 * bill[item]) / total)}%`);
    return {
      name: INCLUDED[item].name,
      value: (100 * total) / INCLUDED[item].amount,
      unit: "%",
      target: { atMost: 100 },
      detail: `${rounded(total)}: ${largest.join(", ")}`,
    };
  });
};
