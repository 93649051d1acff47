import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Notice } from "../../ui/display.tsx";

type Reader = (video: HTMLVideoElement) => Promise<string | undefined>;

declare const BarcodeDetector:
  | undefined
  | {
      new (): { detect(video: HTMLVideoElement): Promise<{ rawValue: string }[]> };
      getSupportedFormats(): Promise<string[]>;
    };

const PAUSE_MS = 120;
/** A code counts again only once it has been out of view for this long. */
const GONE_AFTER_MS = 3000;
const WIDEST_FRAME = 720;

async function chooseReader(): Promise<Reader> {
  if (
    typeof BarcodeDetector !== "undefined" &&
    (await BarcodeDetector.getSupportedFormats()).includes("qr_code")
  ) {
    const detector = new BarcodeDetector();
    return async (video) => (await detector.detect(video))[0]?.rawValue;
  }
  const { readQrCode } = await import("./qr-reader.ts");
  return async (video) => readQrCode(video, WIDEST_FRAME);
}

async function watch(
  video: HTMLVideoElement,
  signal: AbortSignal,
  onCode: (text: string) => Promise<void>,
): Promise<void> {
  const stream = await navigator.mediaDevices.getUserMedia({
    video: { facingMode: "environment" },
  });
  try {
    video.srcObject = stream;
    const [read] = await Promise.all([chooseReader(), video.play()]);
    let last = { text: "", seenAt: 0 };
    while (!signal.aborted) {
      const startedAt = Date.now();
      const text = await read(video);
      if (text && !signal.aborted) {
        if (text !== last.text || startedAt - last.seenAt > GONE_AFTER_MS) await onCode(text);
        last = { text, seenAt: Date.now() };
      }
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}

export function Camera({ onCode }: { onCode(text: string): Promise<void> }): VNode {
  const video = useRef<HTMLVideoElement>(null);
  const latest = useRef(onCode);
  latest.current = onCode;
  const [hasFailed, setFailed] = useState(false);

  useEffect(() => {
    if (!video.current) return;
    const closing = new AbortController();
    watch(video.current, closing.signal, (text) => latest.current(text)).catch(() =>
      setFailed(true),
    );
    return () => closing.abort();
  }, []);

  if (!hasFailed) return <video ref={video} class="camera" muted playsInline aria-label="Camera" />;
  return (
    <Notice tone="bad">
      The camera is not available. Allow it in the browser's settings for this site, or search by
      name.
    </Notice>
  );
}
