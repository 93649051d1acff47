import { mkdirSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { mapConcurrently } from "../../platform/concurrency.ts";
import { progress } from "../progress.ts";
import { type ArchivedFile, checksum, filePath } from "./archive.ts";

async function listKeys(bucket: R2Bucket): Promise<string[]> {
  const keys: string[] = [];
  let cursor: string | undefined;
  do {
    const page = await bucket.list({ cursor });
    keys.push(...page.objects.map(({ key }) => key));
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor);
  return keys;
}

const textsOf = (fields: object = {}): Record<string, string> =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => typeof value === "string"));

export async function saveFiles(bucket: R2Bucket, folder: string): Promise<ArchivedFile[]> {
  mkdirSync(filePath(folder, ""));
  const keys = await listKeys(bucket);
  const advance = progress("Files", keys.length);
  const saved = await mapConcurrently(keys, async (key): Promise<ArchivedFile[]> => {
    const object = await bucket.get(key);
    advance();
    if (!object) {
      console.warn(`${key} was deleted while the backup ran.`);
      return [];
    }
    const bytes = new Uint8Array(await object.arrayBuffer());
    const sha256 = checksum(bytes);
    await writeFile(filePath(folder, sha256), bytes);
    const httpMetadata = textsOf(object.httpMetadata);
    return [{ key, sha256, httpMetadata, customMetadata: textsOf(object.customMetadata) }];
  });
  return saved.flat();
}

export async function loadFiles(
  bucket: R2Bucket,
  folder: string,
  files: readonly ArchivedFile[],
): Promise<void> {
  const advance = progress("Files", files.length);
  await mapConcurrently(files, async ({ key, sha256, ...metadata }) => {
    await bucket.put(key, new Uint8Array(await readFile(filePath(folder, sha256))), metadata);
    advance();
  });
}
