/** What the $5 Workers plan includes each month. R2's allowance is free on any plan. */
export const INCLUDED = {
  requests: { name: "Requests", amount: 10e6 },
  cpuMs: { name: "CPU ms", amount: 30e6 },
  rowsRead: { name: "D1 rows read", amount: 25e9 },
  rowsWritten: { name: "D1 rows written", amount: 50e6 },
  databaseBytes: { name: "D1 bytes stored", amount: 5e9, targetShare: 15 },
  kvReads: { name: "KV reads", amount: 10e6 },
  kvWrites: { name: "KV writes, deletes and lists", amount: 1e6 },
  queueOperations: { name: "Queue operations", amount: 1e6 },
  r2A: { name: "R2 class A operations", amount: 1e6 },
  r2B: { name: "R2 class B operations", amount: 10e6 },
};

export type Item = keyof typeof INCLUDED;

export type Bill = Record<Item, number>;

export const ITEMS = Object.keys(INCLUDED) as Item[];

export function billOf(amountOf: (item: Item) => number): Bill {
  return Object.fromEntries(ITEMS.map((item) => [item, amountOf(item)])) as Bill;
}

export const NOTHING = billOf(() => 0);
