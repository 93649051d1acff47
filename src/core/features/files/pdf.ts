import type { FileKind } from "../../model/forms/definition.ts";
import { fileRefusals } from "./refusals.ts";

export const MAX_PDF_BYTES = 5_000_000;

const LONGEST_NAME = 100;

/** Goes by content: the declared type and the name are the sender's to make up. */
export function requirePdf(bytes: Uint8Array): void {
  if (bytes.byteLength > MAX_PDF_BYTES) throw fileRefusals.file_too_large();
  // Readers put up with a byte-order mark or blank lines first, and some generators write them.
  const start = new TextDecoder().decode(bytes.subarray(0, 1024));
  if (!/^\s*%PDF-/.test(start)) throw fileRefusals.not_a_pdf();
}

/** A name to show and to save under: no folder, no control character, and always `.pdf`. */
export function pdfName(given: string | undefined, kind: FileKind): string {
  const stem = (given?.split(/[/\\]/).at(-1) ?? "")
    .toWellFormed()
    .replace(/[\p{Cc}\p{Cf}"<>:|?*]/gu, "")
    .replace(/\.pdf$/i, "")
    .replace(/^[\s.]+/, "");
  return `${[...stem].slice(0, LONGEST_NAME).join("").trim() || kind}.pdf`;
}
