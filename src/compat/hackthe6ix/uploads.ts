import type { Upload } from "../../core/features/files/upload.ts";
import { invalidField } from "../../core/kernel/refusals.ts";
import { readBytes } from "../../http/body.ts";
import type { Exchange } from "../../http/exchange.ts";

/** Room for the boundaries and headers of a multipart body. */
const FRAMING_BYTES = 20_000;

export interface Part extends Upload {
  mediaType: string;
}

/** The file that a multipart body holds under `field`. It is refused, never cut, if it is too large. */
export async function readPart({ req }: Exchange, field: string, maxBytes: number): Promise<Part> {
  const body = await readBytes(req.raw, maxBytes + FRAMING_BYTES);
  const headers = { "content-type": req.header("content-type") ?? "" };
  const form = await new Response(body, { headers }).formData().catch(() => undefined);
  const file = form?.get(field);
  if (!(file instanceof File))
    throw invalidField(field, "Send a file as multipart/form-data.", "required");
  return { bytes: new Uint8Array(await file.arrayBuffer()), name: file.name, mediaType: file.type };
}
