import { BROKEN_OFF_LINE } from "../shared/downloads.ts";
import type { Runtime } from "./runtime.ts";

/** Logs a failure that comes too late for a status, and gives the error to end the body with. */
export function brokenOff({ log }: Pick<Runtime, "log">, cause: unknown): Error {
  log.error("a download broke off", cause);
  return new Error("The download broke off.");
}

/** Reads only as fast as the client takes. */
function streamText(
  runtime: Pick<Runtime, "log">,
  pieces: AsyncIterator<string>,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  let failure: Error | undefined;
  return new ReadableStream({
    async pull(controller) {
      // A turn after the last line, because an error discards what has not been read.
      if (failure) return controller.error(failure);
      try {
        const { done, value } = await pieces.next();
        if (done) controller.close();
        else controller.enqueue(encoder.encode(value));
      } catch (error) {
        failure = brokenOff(runtime, error);
        controller.enqueue(encoder.encode(BROKEN_OFF_LINE));
      }
    },
  });
}

/** A text of up to this many characters is sent whole, and so with its length. */
const SHORT = 1_000_000;

/**
 * The body for a text of any length. Its start is read now, so an early failure is thrown and gets
 * a status of its own. A later one ends the text with `BROKEN_OFF_LINE`, and cuts the connection.
 */
export async function textBody(
  runtime: Pick<Runtime, "log">,
  pieces: AsyncGenerator<string>,
): Promise<string | ReadableStream<Uint8Array>> {
  let start = "";
  while (start.length <= SHORT) {
    const piece = await pieces.next();
    if (piece.done) return start;
    start += piece.value;
  }
  async function* whole(): AsyncGenerator<string> {
    yield start;
    start = "";
    yield* pieces;
  }
  return streamText(runtime, whole());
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
