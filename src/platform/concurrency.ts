/** A Worker may wait on only six connections at once; more would queue behind their time-outs. */
const CONNECTIONS = 5;

/** `Promise.all(items.map(work))`, a few at a time. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
  width = CONNECTIONS,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = items.entries();
  async function drain(): Promise<void> {
    for (const [index, item] of waiting) results[index] = await work(item);
  }
  await Promise.all(Array.from({ length: width }, drain));
  return results;
}
