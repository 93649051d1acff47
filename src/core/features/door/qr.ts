import { type Bitmap2D, correction, generate } from "lean-qr";
import { toPngBuffer } from "lean-qr/extras/node_export";
import { toSvgSource } from "lean-qr/extras/svg";

const PIXELS_PER_MODULE = 8;

const encode = (text: string): Bitmap2D => generate(text, { minCorrectionLevel: correction.M });

// Both paint their background: a transparent code cannot be scanned from a dark page.

export function qrPng(text: string): Uint8Array {
  return toPngBuffer(encode(text), { off: [255, 255, 255], scale: PIXELS_PER_MODULE });
}

export function qrSvg(text: string): string {
  return toSvgSource(encode(text), { on: "black", off: "white", scale: PIXELS_PER_MODULE });
}
