import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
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

export function checksum(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Reads a backup's manifest, having checked every byte that it lists. */
export function verifyArchive(folder: string): Manifest {
  let manifest: Manifest;
  try {
    manifest = manifestSchema.parse(JSON.parse(readFileSync(manifestPath(folder), "utf8")));
  } catch {
    throw new Failure(`${folder} is not a finished backup: its manifest.json is missing or wrong.`);
  }
  const parts = [
    { path: databasePath(folder), sha256: manifest.databaseSha256 },
    ...manifest.files.map(({ sha256 }) => ({ path: filePath(folder, sha256), sha256 })),
  ];
  for (const { path, sha256 } of parts) {
    if (!existsSync(path) || checksum(readFileSync(path)) !== sha256) {
      throw new Failure(`${path} is missing or damaged. Nothing was restored.`);
    }
  }
  return manifest;
}
