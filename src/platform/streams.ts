import type { Runtime } from "./runtime.ts";

/** Logs a failure that comes too late for a status, and gives the error to end the body with. */
export function brokenOff({ log }: Pick<Runtime, "log">, cause: unknown): Error {
  log.error("a download broke off", cause);
  return new Error("The download broke off.");
}

/** Reads only as fast as the client takes. */
export function streamText(
  runtime: Pick<Runtime, "log">,
  pieces: AsyncIterator<string>,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  return new ReadableStream({
    async pull(controller) {
      try {
        const { done, value } = await pieces.next();
        if (done) controller.close();
        else controller.enqueue(encoder.encode(value));
      } catch (error) {
        controller.error(brokenOff(runtime, error));
      }
    },
  });
}

/** A long list, a part at a time, so that it is never in memory whole. */
export type Pages<Item> = AsyncIterable<readonly Item[]>;

/** So many registrations with long essays, and the copies made on their way out, fit in memory. */
export const ROWS_PER_PAGE = 1000;

/** What `load` makes of each stretch of `keys`, when it is wanted. */
export async function* inPages<Key, Item>(
  keys: readonly Key[],
  load: (keys: Key[]) => readonly Item[] | Promise<readonly Item[]>,
): Pages<Item> {
  for (let start = 0; start < keys.length; start += ROWS_PER_PAGE) {
    yield await load(keys.slice(start, start + ROWS_PER_PAGE));
  }
}

export async function* mapPages<Item, Mapped>(
  pages: Pages<Item>,
  map: (page: readonly Item[]) => readonly Mapped[] | Promise<readonly Mapped[]>,
): Pages<Mapped> {
  for await (const page of pages) yield await map(page);
}

/** Nothing where the list is empty. Its first item is read now, and the rest when it is wanted. */
export async function unlessEmpty<Item>(pages: Pages<Item>): Promise<Pages<Item> | undefined> {
  const rest = pages[Symbol.asyncIterator]();
  let first = await rest.next();
  while (!first.done && first.value.length === 0) first = await rest.next();
  if (first.done) return undefined;
  const { value } = first;
  return (async function* (): Pages<Item> {
    yield value;
    yield* { [Symbol.asyncIterator]: () => rest };
  })();
}

export async function allItems<Item>(pages: Pages<Item>): Promise<Item[]> {
  return (await Array.fromAsync(pages)).flat();
}
