import * as z from "zod";
import * as files from "../../core/features/files/named-files.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { attachment } from "../../http/attachment.ts";
import { readBytes } from "../../http/body.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const access = [all("files:manage")] as const;
const path = "/api/v1/events/{event}/named-files/{bucket}/{name}";

const namedFileSchema = z
  .object({
    bucket: z.string(),
    name: z.string(),
    mediaType: z.string(),
    size: z.int(),
    uploadedAt: instant,
  })
  .meta({ id: "NamedFile" });

export const listNamedFiles = route({
  method: "GET",
  path: "/api/v1/events/{event}/named-files",
  summary: "List named files",
  access,
  query: z.strictObject({ bucket: files.bucketName.optional(), ...paging }),
  reply: pageOf(namedFileSchema),
  handle: ({ ctx, query }) => files.listNamedFiles(ctx, query),
});

export const uploadNamedFile = route({
  method: "PUT",
  path,
  summary: "Store or replace a named file",
  description: "The body is the file, of at most 25 MB.",
  access,
  upload: ["application/octet-stream"],
  reply: namedFileSchema,
  async handle({ ctx, params, exchange: { req } }) {
    const bytes = await readBytes(req.raw, files.MAX_NAMED_FILE_BYTES);
    return files.uploadNamedFile(ctx, params, { bytes, mediaType: req.header("content-type") });
  },
});

export const downloadNamedFile = route({
  method: "GET",
  path,
  summary: "Download a named file",
  access,
  reply: ["*/*"],
  handle: async ({ ctx, params }) => attachment(await files.downloadNamedFile(ctx, params)),
});

export const deleteNamedFile = route({
  method: "DELETE",
  path,
  summary: "Delete a named file",
  access,
  handle: ({ ctx, params }) => files.deleteNamedFile(ctx, params),
});
