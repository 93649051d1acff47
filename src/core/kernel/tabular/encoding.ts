import { isUtf8 } from "node:buffer";
import { invalidField } from "../refusals.ts";
import { tableRefusals } from "./refusals.ts";

const PIECE_BYTES = 65_536;

const BYTE_ORDER_MARKS = { efbbbf: "utf-8", fffe: "utf-16le", feff: "utf-16be" };

/**
 * Bytes that Western text in Windows-1252 does not have: a long run beyond ASCII (Cyrillic,
 * Chinese), a code that it leaves unused, UTF-8's accents, or Mac Roman's inside a word.
 */
const NOT_WESTERN = /[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|\xc3[\xa0-\xbf]|[a-z][\x87-\x8e]/;

function* pieces(bytes: Uint8Array): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield Buffer.from(
      bytes.buffer,
      bytes.byteOffset + at,
      Math.min(PIECE_BYTES, bytes.length - at),
    );
  }
}

/** Without a mark, UTF-16 shows by the zero that goes with each ASCII character. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 2000);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4) return "utf-16le";
  return zerosAt(0) > sample.length / 4 ? "utf-16be" : undefined;
}

/** A stray NUL is only padding, but no text has many control codes. */
function isBinary(bytes: Uint8Array): boolean {
  const sample = Buffer.from(bytes.subarray(0, 1000));
  const controls = sample.filter((byte: number) => byte < 9).length;
  return controls > sample.length / 20 || sample.toString("latin1").startsWith("%PDF");
}

function requireWestern(bytes: Uint8Array): void {
  let line = 1;
  for (const piece of pieces(bytes)) {
    const text = piece.toString("latin1");
    const foreign = NOT_WESTERN.exec(text);
    line += text.slice(0, foreign?.index).match(/\r\n?|\n/g)?.length ?? 0;
    if (!foreign) continue;
    throw invalidField(
      "encoding",
      `Line ${line} shows that the file is neither UTF-8 nor Windows-1252. Save it as "CSV UTF-8", ` +
        "or name its encoding, such as encoding=windows-1251, shift_jis, gbk or macintosh.",
      "ambiguous",
    );
  }
}

function checkedName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw invalidField("encoding", "Name an encoding such as utf-8, windows-1252 or shift_jis.");
  }
}

export function encodingOf(bytes: Uint8Array, named: string | undefined): string {
  if (named !== undefined) return checkedName(named);
  const start = Buffer.from(bytes.subarray(0, 3)).toString("hex");
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.startsWith(mark));
  const wide = marked?.[1] ?? unmarkedUtf16(bytes);
  if (wide) return wide;
  if (isBinary(bytes)) throw tableRefusals.unsupported_table();
  if (isUtf8(bytes)) return "utf-8";
  requireWestern(bytes);
  return "windows-1252";
}

/** The file's text in pieces, with every kind of line end as `\n`. */
export function* decodeText(bytes: Uint8Array, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: false });
  const decode = (piece?: Uint8Array): string => {
    try {
      return decoder.decode(piece, { stream: piece !== undefined });
    } catch {
      throw invalidField("encoding", `The file is not valid ${encoding}. Name its encoding.`);
    }
  };
  let endedInReturn = false;
  for (const piece of pieces(bytes)) {
    const text = decode(piece).replaceAll("\0", "");
    yield (endedInReturn ? text.replace(/^\n/, "") : text).replace(/\r\n?/g, "\n");
    endedInReturn = text.endsWith("\r");
  }
  yield decode();
}
