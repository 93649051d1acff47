import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { isCutShort } from "../../shared/downloads.ts";
import { fetchFile, messageOf } from "../data/api.ts";
import { formatNumber } from "../data/format.ts";
import { useLeaveGuard } from "./leave-guard.ts";
import { toast } from "./toast.tsx";

const MEGABYTE = 1_000_000;
/** The browser reads the address some time after the click. */
const KEPT_FOR_MS = 60_000;

function fileNameOf({ headers }: Response): string {
  const disposition = headers.get("content-disposition") ?? "";
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  return encoded
    ? decodeURIComponent(encoded)
    : (/filename="([^"]+)"/.exec(disposition)?.[1] ?? "");
}

function readCounting(response: Response, onBytes: (bytes: number) => void): Promise<Blob> {
  let bytes = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, onwards) {
      bytes += piece.length;
      onBytes(bytes);
      onwards.enqueue(piece);
    },
  });
  const headers = { "content-type": response.headers.get("content-type") ?? "" };
  return new Response(response.body?.pipeThrough(counter), { headers }).blob();
}

/** A download may break off with an error, or, behind a proxy, end as if it were whole. */
async function readWhole(response: Response, onBytes: (bytes: number) => void): Promise<Blob> {
  const file = await readCounting(response, onBytes).catch(() => undefined);
  if (file && !(await isCutShort(file))) return file;
  throw new Error("The download broke off before its end. Try again.");
}

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_FOR_MS);
}

interface Props {
  href: string;
  class?: string;
  label?: string;
  /** For a reply that names no file. */
  fileName?: string;
  children: ComponentChildren;
}

/** Fetches the file itself: a browser that is refused one only says that the download failed. */
export function DownloadLink({ href, label, fileName, children, ...rest }: Props): VNode {
  const [megabytes, setMegabytes] = useState<number>();
  const isBusy = megabytes !== undefined;
  useLeaveGuard(isBusy);

  async function download(event: MouseEvent): Promise<void> {
    event.preventDefault();
    if (isBusy) return;
    setMegabytes(0);
    try {
      const response = await fetchFile(href);
      const file = await readWhole(response, (bytes) => setMegabytes(Math.floor(bytes / MEGABYTE)));
      save(file, fileName ?? fileNameOf(response));
    } catch (error) {
      toast(`Nothing was downloaded. ${messageOf(error)}`, "bad");
    }
    setMegabytes(undefined);
  }

  return (
    <a {...rest} href={href} download="" aria-label={label} aria-busy={isBusy} onClick={download}>
      {megabytes ? `${formatNumber(megabytes)} MB…` : children}
    </a>
  );
}
