import { randomUUID } from "node:crypto";
import { createWriteStream, mkdirSync, openAsBlob, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { mapConcurrently } from "../../platform/concurrency.ts";
import { progress } from "../progress.ts";
import { overNetwork, PassingFailure, retrying } from "../remote/retry.ts";
import { type ArchivedFile, filePath, hashOf } from "./archive.ts";
import type { Bucket, StoredFile } from "./bucket.ts";
import type { Journal } from "./journal.ts";

/** Copies a few at a time, retries each, and starts no more once one has failed. */
async function copyEach<File>(
  files: readonly File[],
  copy: (file: File) => Promise<void>,
): Promise<void> {
  const advance = progress("Files", files.length);
  let hasFailed = false;
  async function step(file: File): Promise<void> {
    if (hasFailed) return;
    try {
      await retrying(() => copy(file));
    } catch (error) {
      hasFailed = true;
      throw error;
    }
    advance();
  }
  await mapConcurrently(files, step);
}

/** Gives the file's SHA-256, or nothing if it has been deleted. */
async function fetchFile(
  bucket: Bucket,
  { key, etag }: StoredFile,
  path: string,
): Promise<string | undefined> {
  const body = await bucket.get(key);
  if (!body) return undefined;
  await overNetwork(pipeline(body, createWriteStream(path)));
  if (/^[0-9a-f]{32}$/.test(etag) && (await hashOf(path, "md5")) !== etag) {
    throw new PassingFailure(`${key} arrived damaged.`);
  }
  return hashOf(path);
}

export const isIntact = async (folder: string, { sha256 }: ArchivedFile): Promise<boolean> =>
  (await hashOf(filePath(folder, sha256))) === sha256;

/** Adds to `saved` every file of the bucket that it lacks. What an earlier run fetched is kept. */
export async function saveFiles(
  bucket: Bucket,
  folder: string,
  journal: Journal,
  saved: Map<string, ArchivedFile>,
): Promise<void> {
  mkdirSync(filePath(folder, ""), { recursive: true });
  const missing: StoredFile[] = [];
  for await (const stored of bucket.list()) {
    if (saved.has(stored.key)) continue;
    const { etag, file } = journal.read(`file ${stored.key}`) ?? {};
    if (file && etag === stored.etag && (await isIntact(folder, file))) saved.set(file.key, file);
    else missing.push(stored);
  }
  await copyEach(missing, async (stored) => {
    const { key, etag, httpMetadata, customMetadata } = stored;
    const draft = join(journal.scratch, randomUUID());
    const sha256 = await fetchFile(bucket, stored, draft);
    if (!sha256) return console.warn(`${key} was deleted while the backup ran.`);
    renameSync(draft, filePath(folder, sha256));
    const file = { key, sha256, httpMetadata, customMetadata };
    journal.write(`file ${key}`, { etag, file });
    saved.set(key, file);
  });
}

/** An earlier run may have fetched the resume of someone who has since been erased. */
export function dropUnlisted(folder: string, files: readonly ArchivedFile[]): void {
  const listed = new Set(files.map(({ sha256 }) => sha256));
  for (const name of readdirSync(filePath(folder, ""))) {
    if (!listed.has(name)) rmSync(filePath(folder, name));
  }
}

/** Puts each file that the bucket does not hold already. */
export async function loadFiles(
  bucket: Bucket,
  folder: string,
  files: readonly ArchivedFile[],
): Promise<void> {
  const tags = new Map<string, string>();
  for await (const { key, etag } of bucket.list()) tags.set(key, etag);
  const missing: ArchivedFile[] = [];
  for (const file of files) {
    const path = filePath(folder, file.sha256);
    const isThere = tags.has(file.key) && tags.get(file.key) === (await hashOf(path, "md5"));
    if (!isThere) missing.push(file);
  }
  await copyEach(missing, async ({ key, sha256, httpMetadata, customMetadata }) => {
    const bytes = await openAsBlob(filePath(folder, sha256));
    await bucket.put(key, bytes, { httpMetadata, customMetadata });
  });
}
