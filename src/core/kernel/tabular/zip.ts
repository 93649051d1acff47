import { Inflate } from "fflate";
import type { Refusal } from "../refusals.ts";
import { tooLarge, unreadable } from "./table.ts";

/** Real sheets inflate 5 to 30 times. A small part may do as it likes. */
const MAX_INFLATION = 100;
const SMALL_PART_BYTES = 2_000_000;
const MAX_PART_BYTES = 200_000_000;

/** Deflate inflates at most about a thousandfold, so one piece never gives more than 8 MB. */
const PIECE_BYTES = 8192;

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");

export interface Part {
  /** The inflated size. Reading fails as soon as the part gives more than this. */
  size: number;
  pieces(): Generator<Uint8Array>;
}

export const damaged = (): Refusal =>
  unreadable("This xlsx file is damaged or cut short. Open it and save it again.");

const inflatesTooFar = (): Refusal =>
  tooLarge("This xlsx file inflates far past its size. Save the sheet as CSV instead.");

function* inflate(packed: Uint8Array, isStored: boolean, size: number): Generator<Uint8Array> {
  const isOutOfProportion = size > Math.max(SMALL_PART_BYTES, packed.length * MAX_INFLATION);
  if (isOutOfProportion || size > MAX_PART_BYTES) throw inflatesTooFar();
  const ready: Uint8Array[] = [];
  const inflater = new Inflate((piece) => ready.push(piece));
  let given = 0;
  for (let at = 0; at < packed.length; at += PIECE_BYTES) {
    const piece = packed.subarray(at, at + PIECE_BYTES);
    try {
      if (isStored) ready.push(piece);
      else inflater.push(piece, at + PIECE_BYTES >= packed.length);
    } catch {
      throw damaged();
    }
    for (const inflated of ready.splice(0)) {
      given += inflated.length;
      if (given > size) throw inflatesTooFar();
      yield inflated;
    }
  }
  if (given < size) throw damaged();
}

/** The parts of a ZIP file by lower-case path, with forward slashes. None is inflated until read. */
export function openZip(bytes: Uint8Array): Map<string, Part> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const parts = new Map<string, Part>();
  const end = file.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw damaged();
  try {
    let at = file.readUInt32LE(end + 16);
    for (let left = file.readUInt16LE(end + 10); left > 0; left--) {
      const isStored = file.readUInt16LE(at + 10) === 0;
      const size = file.readUInt32LE(at + 24);
      const nameEnd = at + 46 + file.readUInt16LE(at + 28);
      const header = file.readUInt32LE(at + 42);
      const start = header + 30 + file.readUInt16LE(header + 26) + file.readUInt16LE(header + 28);
      const packed = bytes.subarray(start, start + file.readUInt32LE(at + 20));
      const path = file
        .toString("utf8", at + 46, nameEnd)
        .toLowerCase()
        .replaceAll("\\", "/");
      parts.set(path.replace(/^\.?\//, ""), {
        size,
        pieces: () => inflate(packed, isStored, size),
      });
      at = nameEnd + file.readUInt16LE(at + 30) + file.readUInt16LE(at + 32);
    }
  } catch {
    throw damaged();
  }
  return parts;
}
