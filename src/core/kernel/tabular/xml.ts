import { Parser } from "saxen";
import { damaged, type Part } from "./zip.ts";

/** The parser holds an unfinished tag or text, and no real one is near this long. */
const MAX_BYTES_WITHOUT_A_TAG = 1_000_000;

type Attribute = (name: string) => string | undefined;

/** Names come without their namespace prefix. */
export interface Listener {
  open?(name: string, attribute: Attribute): void;
  text?(text: string): void;
  close?(name: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The parser's own decoder cuts numbered characters to 16 bits, which breaks emoji. */
function decodeEntities(text: string, decodeNamed: (text: string) => string): string {
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|\w+);/gi, (entity, code?: string) =>
    code === undefined ? decodeNamed(entity) : String.fromCodePoint(Number(`0${code}`)),
  );
}

/** Feeds a part to the listener, pausing after each piece so that the caller can pass rows on. */
export function* streamXml(part: Part, listener: Listener): Generator<void> {
  let bytesWithoutATag = 0;
  const parser = new Parser();
  parser.on("openTag", (name, attributes, decode) => {
    bytesWithoutATag = 0;
    listener.open?.(localName(name), (wanted) => {
      const given = attributes();
      const value = given[Object.keys(given).find((key) => localName(key) === wanted) ?? ""];
      return typeof value === "string" ? decodeEntities(value, decode) : undefined;
    });
  });
  parser.on("closeTag", (name) => listener.close?.(localName(name)));
  parser.on("text", (text, decode) => listener.text?.(decodeEntities(text, decode)));
  parser.on("cdata", (text) => listener.text?.(text));
  parser.on("error", () => {
    throw damaged();
  });

  const decoder = new TextDecoder();
  for (const piece of part.pieces()) {
    bytesWithoutATag += piece.length;
    parser.write(decoder.decode(piece, { stream: true }));
    if (bytesWithoutATag > MAX_BYTES_WITHOUT_A_TAG) throw damaged();
    yield;
  }
  parser.end();
}

export function readXml(part: Part | undefined, listener: Listener): void {
  if (part) Array.from(streamXml(part, listener));
}
