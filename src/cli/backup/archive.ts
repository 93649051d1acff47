import { createHash } from "node:crypto";
import { createReadStream, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { Failure } from "../failure.ts";

const checksumSchema = z.string().regex(/^[0-9a-f]{64}$/);

const fileSchema = z.object({
  key: z.string(),
  /** Also the file's name in the archive, so no key can lead outside it. */
  sha256: checksumSchema,
  httpMetadata: z.record(z.string(), z.string()),
  customMetadata: z.record(z.string(), z.string()),
});

const manifestSchema = z.object({
  format: z.literal(1),
  madeAt: z.iso.datetime(),
  databaseSha256: checksumSchema,
  files: z.array(fileSchema),
});

export type ArchivedFile = z.output<typeof fileSchema>;

export type Manifest = z.output<typeof manifestSchema>;

/** The manifest is written last, so a backup that was cut short has none. */
export const manifestPath = (folder: string): string => join(folder, "manifest.json");
export const databasePath = (folder: string): string => join(folder, "database.sqlite");
export const filePath = (folder: string, sha256: string): string => join(folder, "files", sha256);

/** A file's hash, read in pieces. Nothing if there is no such file. */
export async function hashOf(path: string, algorithm = "sha256"): Promise<string | undefined> {
  if (!existsSync(path)) return undefined;
  const hash = createHash(algorithm);
  for await (const piece of createReadStream(path)) hash.update(piece);
  return hash.digest("hex");
}

export function writeManifest(folder: string, manifest: Manifest): void {
  const draft = `${manifestPath(folder)}.draft`;
  writeFileSync(draft, JSON.stringify(manifest, null, 2), { flush: true });
  renameSync(draft, manifestPath(folder));
}

function readManifest(folder: string): Manifest {
  if (!existsSync(folder)) throw new Failure(`There is no folder ${folder}.`);
  try {
    // The decoder drops the byte order mark that an editor may have added.
    const text = new TextDecoder().decode(readFileSync(manifestPath(folder)));
    return manifestSchema.parse(JSON.parse(text));
  } catch {
    throw new Failure(`${folder} is not a finished backup: its manifest.json is missing or wrong.`);
  }
}

/** Reads a backup's manifest, having checked every byte that it lists. */
export async function verifyArchive(folder: string): Promise<Manifest> {
  const manifest = readManifest(folder);
  console.log("Checking the backup...");
  const parts = [
    { path: databasePath(folder), sha256: manifest.databaseSha256 },
    ...manifest.files.map(({ sha256 }) => ({ path: filePath(folder, sha256), sha256 })),
  ];
  for (const { path, sha256 } of parts) {
    if ((await hashOf(path)) !== sha256) {
      throw new Failure(`${path} is missing or damaged. Nothing was restored.`);
    }
  }
  return manifest;
}
