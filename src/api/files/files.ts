import * as z from "zod";
import { downloadFile, FILE_READERS } from "../../core/features/files/download.ts";
import { MAX_PDF_BYTES } from "../../core/features/files/pdf.ts";
import { fileRefusals } from "../../core/features/files/refusals.ts";
import {
  downloadUrl,
  redeemFileUrl,
  SIGNED_FILES_PATH,
  uploadUrl,
} from "../../core/features/files/signed-urls.ts";
import { deleteFile, type FileRef, uploadFile } from "../../core/features/files/upload.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { found, parseInput } from "../../core/kernel/refusals.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { fileKindSchema } from "../../core/model/forms/definition.ts";
import { fileSchema } from "../../core/model/registrations/view.ts";
import { attachmentHeader } from "../../http/attachment.ts";
import { readBytes } from "../../http/body.ts";
import type { Exchange } from "../../http/exchange.ts";
import { instant } from "../../platform/time.ts";
import { route } from "../framework/route.ts";
import { ownKind } from "../shared/registration-schemas.ts";

const OWN = "/api/v1/events/{event}/me/registration/files/{document}";
const ANY = "/api/v1/events/{event}/registrations/{registration}/files/{document}";
const SIGNED = `${SIGNED_FILES_PATH}/{token}` as const;
const PDF = ["application/pdf"] as const;

const WHICH = "`{document}` is `resume` or `waiver`.";
const RAW_PDF = "The body is the PDF itself, of at most 5,000,000 bytes.";

const fileName = { name: z.string().max(1000).optional().describe("The name to keep for it.") };
const signedUrlSchema = z.object({ url: z.string(), expiresAt: instant }).meta({ id: "SignedUrl" });
const whichFile = z.object({ document: fileKindSchema });

function refOf(params: { document: string; registration?: string }, kind?: string): FileRef {
  return {
    file: parseInput(whichFile, params).document,
    registrationId: params.registration,
    kind,
  };
}

async function receive(
  ctx: EventContext,
  ref: FileRef,
  { req }: Exchange,
  name: string | undefined,
): Promise<z.output<typeof fileSchema>> {
  const bytes = await readBytes(req.raw, MAX_PDF_BYTES);
  const { files } = await uploadFile(ctx, ref, { bytes, name });
  return found(files[ref.file], fileRefusals.file_not_found);
}

async function send(ctx: EventContext, ref: FileRef): Promise<Response> {
  const { body, name } = await downloadFile(ctx, ref);
  return new Response(body, { headers: { "Content-Type": PDF[0], ...attachmentHeader(name) } });
}

export const uploadOwnFile = route({
  method: "PUT",
  path: OWN,
  summary: "Upload my resume or waiver",
  description: `${WHICH} ${RAW_PDF} It starts a draft if there is none.`,
  access: [self("registrations:write")],
  query: z.strictObject({ ...ownKind, ...fileName }),
  upload: PDF,
  reply: fileSchema,
  handle: ({ ctx, params, query, exchange }) =>
    receive(ctx, refOf(params, query.kind), exchange, query.name),
});

export const downloadOwnFile = route({
  method: "GET",
  path: OWN,
  summary: "Download my resume or waiver",
  access: [self("registrations:read")],
  query: z.strictObject(ownKind),
  reply: PDF,
  handle: ({ ctx, params, query }) => send(ctx, refOf(params, query.kind)),
});

export const deleteOwnFile = route({
  method: "DELETE",
  path: OWN,
  summary: "Delete my resume or waiver",
  access: [self("registrations:write")],
  query: z.strictObject(ownKind),
  handle: ({ ctx, params, query }) => deleteFile(ctx, refOf(params, query.kind)),
});

export const signOwnUpload = route({
  method: "POST",
  path: `${OWN}/upload-url`,
  summary: "Get a short-lived URL to PUT my file to",
  access: [self("registrations:write")],
  query: z.strictObject(ownKind),
  reply: signedUrlSchema,
  handle: ({ ctx, params, query }) => uploadUrl(ctx, refOf(params, query.kind)),
});

export const signOwnDownload = route({
  method: "POST",
  path: `${OWN}/download-url`,
  summary: "Get a short-lived URL to GET my file from",
  access: [self("registrations:read")],
  query: z.strictObject(ownKind),
  reply: signedUrlSchema,
  handle: ({ ctx, params, query }) => downloadUrl(ctx, refOf(params, query.kind)),
});

export const uploadRegistrationFile = route({
  method: "PUT",
  path: ANY,
  summary: "Upload someone's resume or waiver",
  description: `${WHICH} ${RAW_PDF} No deadline or lock applies.`,
  access: [all("registrations:write")],
  query: z.strictObject(fileName),
  upload: PDF,
  reply: fileSchema,
  handle: ({ ctx, params, query, exchange }) => receive(ctx, refOf(params), exchange, query.name),
});

export const downloadRegistrationFile = route({
  method: "GET",
  path: ANY,
  summary: "Download someone's resume or waiver",
  description:
    "Reviewers get resumes unless review is blind. Sponsors get those of people who consented.",
  access: FILE_READERS,
  reply: PDF,
  handle: ({ ctx, params }) => send(ctx, refOf(params)),
});

export const deleteRegistrationFile = route({
  method: "DELETE",
  path: ANY,
  summary: "Delete someone's resume or waiver",
  access: [all("registrations:write")],
  handle: ({ ctx, params }) => deleteFile(ctx, refOf(params)),
});

export const signRegistrationDownload = route({
  method: "POST",
  path: `${ANY}/download-url`,
  summary: "Get a short-lived URL to GET someone's file from",
  access: FILE_READERS,
  reply: signedUrlSchema,
  handle: ({ ctx, params }) => downloadUrl(ctx, refOf(params)),
});

export const uploadSignedFile = route({
  method: "PUT",
  path: SIGNED,
  summary: "Upload to a signed URL",
  description: `${RAW_PDF} The URL is the only credential.`,
  access: "public",
  query: z.strictObject(fileName),
  upload: PDF,
  reply: fileSchema,
  async handle({ ctx, params, query, exchange }) {
    const { holderCtx, ref } = await redeemFileUrl(ctx, "upload", params.token);
    return receive(holderCtx, ref, exchange, query.name);
  },
});

export const downloadSignedFile = route({
  method: "GET",
  path: SIGNED,
  summary: "Download from a signed URL",
  access: "public",
  reply: PDF,
  async handle({ ctx, params }) {
    const { holderCtx, ref } = await redeemFileUrl(ctx, "download", params.token);
    return send(holderCtx, ref);
  },
});
