import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found, parseInput, refusals } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { fileRefusals } from "./refusals.ts";
import { type NamedFile, namedFiles } from "./tables.ts";

export const MAX_NAMED_FILE_BYTES = 25_000_000;

export const bucketName = z
  .string()
  .regex(/^[A-Za-z0-9][\w-]{0,62}$/, "Use up to 63 letters, digits, hyphens and underscores.");

const addressSchema = z.object({
  bucket: bucketName,
  name: z
    .string()
    .max(255)
    .regex(/^(?!\.*$)[^\p{Cc}\p{Cs}/\\]+$/u, "Must be a file's name, without slashes.")
    .normalize(),
});

export type FileAddress = z.input<typeof addressSchema>;

/** Types that no browser runs. Any other file is kept and served as plain bytes. */
const INERT_TYPES =
  /^(application\/(pdf|zip|json)|text\/(plain|csv|calendar)|image\/(png|jpeg|gif|webp|avif)|audio\/mpeg|video\/(mp4|webm))$/;

function inertType(declared: string | undefined): string {
  const type = declared?.split(";")[0]?.trim().toLowerCase() ?? "";
  return INERT_TYPES.test(type) ? type : "application/octet-stream";
}

/** Checks the caller's right and the address. */
function locate(ctx: EventContext, given: FileAddress): FileAddress & { isThere: SQL } {
  authorize(ctx, all("files:manage"));
  const { bucket, name } = parseInput(addressSchema, given);
  const isThere = allOf(
    eq(namedFiles.eventId, ctx.event.id),
    eq(namedFiles.bucket, bucket),
    eq(namedFiles.name, name),
  );
  return { bucket, name, isThere };
}

/** Stores a file, replacing any of that name. */
export async function uploadNamedFile(
  ctx: EventContext,
  address: FileAddress,
  { bytes, mediaType }: { bytes: Uint8Array; mediaType: string | undefined },
): Promise<NamedFile> {
  const { bucket, name, isThere } = locate(ctx, address);
  if (bytes.length > MAX_NAMED_FILE_BYTES) {
    throw refusals.body_too_large({ message: "A file may be at most 25 MB." });
  }
  const { db, r2, event, now } = ctx;
  const key = `named/${event.id}/${newId(now)}`;
  const content = { key, mediaType: inertType(mediaType), size: bytes.length, uploadedAt: now };
  const file = { eventId: event.id, bucket, name, ...content };

  await r2.put(key, bytes);
  const [[replaced]] = await db.batch([
    db.delete(namedFiles).where(isThere).returning(),
    db.insert(namedFiles).values(file),
    auditStep(ctx, "named-file.uploaded", { details: { bucket, key } }),
  ]);
  if (replaced) ctx.defer(r2.delete(replaced.key));
  return file;
}

export async function downloadNamedFile(
  ctx: EventContext,
  address: FileAddress,
): Promise<NamedFile & { body: ReadableStream<Uint8Array> }> {
  const { isThere } = locate(ctx, address);
  // A replacement can delete the object between the two reads. The row then names its successor.
  for (let tries = 0; tries < 3; tries++) {
    const [row] = await ctx.db.select().from(namedFiles).where(isThere);
    const file = found(row, fileRefusals.named_file_not_found);
    const object = await ctx.r2.get(file.key);
    if (object) return { ...file, body: object.body };
  }
  throw fileRefusals.named_file_not_found();
}

export async function listNamedFiles(
  ctx: EventContext,
  { bucket, ...page }: PageRequest & { bucket?: string | undefined },
): Promise<Page<NamedFile>> {
  authorize(ctx, all("files:manage"));
  const after = readCursor(page, z.tuple([z.string(), z.string()]));
  const files = await ctx.db
    .select()
    .from(namedFiles)
    .where(
      allOf(
        eq(namedFiles.eventId, ctx.event.id),
        bucket === undefined ? undefined : eq(namedFiles.bucket, bucket),
        after && sql`(${namedFiles.bucket}, ${namedFiles.name}) > (${after[0]}, ${after[1]})`,
      ),
    )
    .orderBy(namedFiles.bucket, namedFiles.name)
    .limit(page.limit + 1);
  return toPage(files, page, (file) => [file.bucket, file.name]);
}

export async function deleteNamedFile(ctx: EventContext, address: FileAddress): Promise<void> {
  const { bucket, isThere } = locate(ctx, address);
  const [, [deleted]] = await ctx.db.batch([
    guard(anyRow(namedFiles, isThere), fileRefusals.named_file_not_found()),
    ctx.db.delete(namedFiles).where(isThere).returning(),
    auditStep(ctx, "named-file.deleted", { details: { bucket } }),
  ]);
  if (deleted) ctx.defer(ctx.r2.delete(deleted.key));
}
