import type { ArchivedFile } from "./archive.ts";

export type Metadata = Pick<ArchivedFile, "httpMetadata" | "customMetadata">;

export interface StoredFile extends Metadata {
  key: string;
  /** The MD5 of a file that was put in one piece, as all of Hackdesk's are. */
  etag: string;
}

/** The files of local mode or of a deployment, so that one copier serves both. */
export interface Bucket {
  list(): AsyncIterable<StoredFile>;
  /** Nothing if the file has been deleted. */
  get(key: string): Promise<ReadableStream | undefined>;
  put(key: string, bytes: Blob, metadata: Metadata): Promise<void>;
}

/** The body of a reply to a `get`. */
export async function bodyUnlessMissing(reply: Response): Promise<ReadableStream | undefined> {
  if (reply.ok) return reply.body ?? new Blob([]).stream();
  await reply.body?.cancel();
  return undefined;
}

export const textsOf = (fields?: object | null): Record<string, string> =>
  Object.fromEntries(Object.entries(fields ?? {}).filter(([, value]) => typeof value === "string"));
