import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";

function encodingOf(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe") return "utf-16le";
  if (mark === "feff") return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** A file that a user has edited, however Notepad or PowerShell saved it. A missing one is empty. */
export function readText(path: string): string {
  if (!existsSync(path)) return "";
  const bytes = readFileSync(path);
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r(?!\n)/g, "\n");
}
