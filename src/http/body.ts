import { type Refusal, refusals } from "../core/kernel/refusals.ts";

const MAX_JSON_BYTES = 1_000_000;
const MAX_JSON_DEPTH = 32;

const bodies = new WeakMap<Request, Uint8Array>();

/** The whole body, as often as asked. It stops at the limit, whatever length the request declared. */
export async function readBytes(request: Request, maxBytes: number): Promise<Uint8Array> {
  const tooLarge = (): Refusal =>
    refusals.body_too_large({
      message: `The body may be at most ${maxBytes.toLocaleString("en-US")} bytes.`,
    });
  const known = bodies.get(request);
  const declared = known?.byteLength ?? request.headers.get("content-length");
  if (Number(declared) > maxBytes) throw tooLarge();
  if (known) return known;
  if (!request.body) return new Uint8Array();

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body as ReadableStream<Uint8Array>) {
    size += chunk.byteLength;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  bodies.set(request, body);
  return body;
}

function isTooDeep(value: unknown, levelsLeft: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levelsLeft === 0 || Object.values(value).some((inner) => isTooDeep(inner, levelsLeft - 1));
}

export function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    throw refusals.malformed_json();
  }
  if (isTooDeep(value, MAX_JSON_DEPTH)) throw refusals.json_too_deep();
  return value;
}

export async function readText(request: Request): Promise<string> {
  return new TextDecoder().decode(await readBytes(request, MAX_JSON_BYTES));
}
