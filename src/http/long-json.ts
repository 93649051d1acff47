import type { Runtime } from "../platform/runtime.ts";
import { type Pages, textBody } from "../platform/streams.ts";

const isPages = (value: object): value is Pages<unknown> => Symbol.asyncIterator in value;

async function* piecesOf(value: unknown): AsyncGenerator<string> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    yield JSON.stringify(value);
    return;
  }
  let separator = "";
  if (isPages(value)) {
    yield "[";
    for await (const page of value) {
      if (page.length === 0) continue;
      // Apart, because joining them would copy the page.
      if (separator) yield separator;
      yield JSON.stringify(page).slice(1, -1);
      separator = ",";
    }
    yield "]";
    return;
  }
  yield "{";
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined) continue;
    yield `${separator}${JSON.stringify(key)}:`;
    yield* piecesOf(member);
    separator = ",";
  }
  yield "}";
}

/**
 * `Response.json` for a value that is `Pages`, or an envelope with some in it. The start is read
 * before the reply begins, so a refusal or an early failure is thrown as usual.
 */
export async function longJson(runtime: Pick<Runtime, "log">, value: object): Promise<Response> {
  const headers = { "Content-Type": "application/json" };
  return new Response(await textBody(runtime, piecesOf(value)), { headers });
}
