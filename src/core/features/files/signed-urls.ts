import * as z from "zod";
import { signedTokenKind } from "../../../platform/signed-tokens.ts";
import { HOUR, MINUTE } from "../../../platform/time.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { found, refusals } from "../../kernel/refusals.ts";
import { loadEventContextAs } from "../../model/context/load.ts";
import { fileKindSchema } from "../../model/forms/definition.ts";
import { holderOf, holderSchema, identifyHolder } from "../../model/identify/holder.ts";
import { ownerOf } from "./download.ts";
import { fileRefusals } from "./refusals.ts";
import { type FileRef, requireUploadable } from "./upload.ts";

export const SIGNED_FILES_PATH = "/api/v1/signed-files";

const USUAL_LIFETIME = 15 * MINUTE;
const LONGEST_LIFETIME = HOUR;

type Direction = "upload" | "download";

const passSchema = z.object({
  holder: holderSchema,
  eventId: z.string(),
  file: fileKindSchema,
  registrationId: z.string().optional(),
  kind: z.string().optional(),
  form: z.string().optional(),
});

const PASSES = {
  upload: signedTokenKind("file-upload", passSchema),
  download: signedTokenKind("file-download", passSchema),
};

export interface SignedUrl {
  url: string;
  expiresAt: number;
}

/**
 * A URL that does what its holder could do with their credential, to one file, for a short while.
 * It grants nothing by itself: the holder's rights, the deadline and the lock are judged at each use.
 */
export async function signFileUrl(
  ctx: EventContext,
  direction: Direction,
  { file, registrationId, kind, form }: FileRef,
  lifetimeMs = USUAL_LIFETIME,
): Promise<SignedUrl> {
  const expiresAt = ctx.now + Math.min(lifetimeMs, LONGEST_LIFETIME);
  const pass = { holder: holderOf(ctx), eventId: ctx.event.id, file, registrationId, kind, form };
  const token = await PASSES[direction].sign(ctx, pass, expiresAt);
  return { url: `${ctx.settings.PUBLIC_URL}${SIGNED_FILES_PATH}/${token}`, expiresAt };
}

/** `signFileUrl`, refused now where the upload would be refused. */
export async function uploadUrl(ctx: EventContext, ref: FileRef): Promise<SignedUrl> {
  await requireUploadable(ctx, ref);
  return signFileUrl(ctx, "upload", ref);
}

/** `signFileUrl`, refused now where the download would be refused. */
export async function downloadUrl(ctx: EventContext, ref: FileRef): Promise<SignedUrl> {
  found((await ownerOf(ctx, ref))?.files[ref.file], fileRefusals.file_not_found);
  return signFileUrl(ctx, "download", ref);
}

/** The holder's context as it is now, and the file that the URL is for. One round trip. */
export async function redeemFileUrl(
  ctx: Context,
  direction: Direction,
  token: string,
): Promise<{ holderCtx: EventContext; ref: FileRef }> {
  const pass = await PASSES[direction].verify(ctx, token);
  if (pass === "expired") throw refusals.token_expired();
  if (pass === "invalid") throw refusals.invalid_token();
  const { holder, eventId, ...ref } = pass;
  const who = identifyHolder(ctx, holder);
  return { holderCtx: await loadEventContextAs(ctx, ctx.client, who, { id: eventId }), ref };
}
