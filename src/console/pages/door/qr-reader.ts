// Loaded only by a browser that cannot read QR codes itself.
import jsQR from "jsqr";

const canvas = document.createElement("canvas");
const context = canvas.getContext("2d", { willReadFrequently: true });

export function readQrCode(video: HTMLVideoElement, widest: number): string | undefined {
  if (!context || video.videoWidth === 0) return undefined;
  canvas.width = Math.min(widest, video.videoWidth);
  canvas.height = (video.videoHeight * canvas.width) / video.videoWidth;
  context.drawImage(video, 0, 0, canvas.width, canvas.height);
  const { data, width, height } = context.getImageData(0, 0, canvas.width, canvas.height);
  return jsQR(data, width, height)?.data;
}
