import * as z from "zod";
import { downloadFile } from "../../core/features/files/download.ts";
import {
  deleteNamedFile,
  downloadNamedFile,
  type FileAddress,
  MAX_NAMED_FILE_BYTES,
  uploadNamedFile,
} from "../../core/features/files/named-files.ts";
import { deleteFile, type FileRef, uploadFile } from "../../core/features/files/upload.ts";
import { registrantsKnownAsUnchecked } from "../../core/for-compat/hackthe6ix/people.ts";
import { every } from "../../core/kernel/filters/filter.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { type Access, can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { resumeBook } from "../../core/workflows/transfer/resume-book.ts";
import { attachment } from "../../http/attachment.ts";
import { resumeFileName } from "./application.ts";
import { type ActionCall, action, type Route, route, SUCCESS } from "./route.ts";
import { readPart } from "./uploads.ts";

const addressSchema = z.object({
  filename: z.string().min(1),
  bucket: z.literal("resumes").default("resumes"),
});

/** A name such as a user's `resumeFileName` means that user's resume. Any other is a named file. */
async function locate({ ctx, input }: ActionCall): Promise<FileRef | FileAddress> {
  const { filename, bucket } = parseInput(addressSchema, input);
  const userId = filename.slice(0, 24);
  const owner =
    filename === resumeFileName(userId)
      ? (await registrantsKnownAsUnchecked(ctx, [userId])).get(userId)
      : undefined;
  return owner ? { file: "resume", registrationId: owner.id } : { bucket, name: filename };
}

async function readFile(call: ActionCall): Promise<Response> {
  const place = await locate(call);
  if ("bucket" in place) return attachment(await downloadNamedFile(call.ctx, place));
  return attachment({ ...(await downloadFile(call.ctx, place)), mediaType: "application/pdf" });
}

async function writeFile(call: ActionCall): Promise<string> {
  const place = await locate(call);
  const part = await readPart(call.exchange, "file", MAX_NAMED_FILE_BYTES);
  await ("bucket" in place
    ? uploadNamedFile(call.ctx, place, part)
    : uploadFile(call.ctx, place, part));
  return SUCCESS;
}

async function removeFile(call: ActionCall): Promise<string> {
  const place = await locate(call);
  await ("bucket" in place ? deleteNamedFile(call.ctx, place) : deleteFile(call.ctx, place));
  return SUCCESS;
}

async function exportResumes({ ctx }: ActionCall): Promise<Response> {
  const field = can(ctx, all("decisions:read")) ? "decision" : "releasedDecision";
  const book = await resumeBook(ctx, {
    filter: every(
      { field, op: "in", value: ["accepted", "waitlisted"] },
      { field: "status", op: "ne", value: "declined" },
    ),
    nameOf: ({ accountId, answers }) =>
      [answers.firstName, answers.lastName, "Resume", accountId].join("_"),
  });
  return attachment(book);
}

const WRITERS: Access = [all("files:manage"), all("registrations:write")];

export const FILE_ROUTES: Route[] = [
  route("GET", "/api/gridfs", [all("files:manage"), all("registrations:read")], readFile),
  route("PUT", "/api/gridfs", WRITERS, writeFile),
  route("DELETE", "/api/gridfs", WRITERS, removeFile),
  action("GET", "resumeExport", [all("registrations:export")], exportResumes),
];
