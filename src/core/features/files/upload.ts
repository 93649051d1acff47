import { createHash } from "node:crypto";
import { eq } from "drizzle-orm";
import { newId } from "../../../platform/ids.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, Refusal } from "../../kernel/refusals.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { managesRegistrations } from "../../kernel/rights/staff.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { crowdOf, spenderOf } from "../../kernel/throttle/subjects.ts";
import { type Cost, throttleAllStep } from "../../kernel/throttle/throttle.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import type { FileKind } from "../../model/forms/definition.ts";
import {
  findOwn,
  loadRegistrantUnchecked,
  type Registrant,
} from "../../model/registrations/lookup.ts";
import { planEdit } from "../../model/registrations/staff.ts";
import { registrations, type StoredFile } from "../../model/registrations/tables.ts";
import { commitWrite, type WritePlan } from "../../model/registrations/write.ts";
import { type FormChoice, planOwn } from "../applying/apply.ts";
import { discardFilesStep } from "./discard.ts";
import { pdfName, requirePdf } from "./pdf.ts";
import { fileRefusals } from "./refusals.ts";

/** A file of the registration with this id, or else of the caller's own. */
export interface FileRef extends FormChoice {
  file: FileKind;
  registrationId?: string | undefined;
}

export interface Upload {
  bytes: Uint8Array;
  name?: string | undefined;
}

/** Validates putting `stored` in the file's place, or emptying it, and changes nothing. */
async function planFile(
  ctx: EventContext,
  ref: FileRef,
  stored: StoredFile | null,
): Promise<WritePlan> {
  const { file, registrationId, form } = ref;
  const files = { [file]: stored };
  let plan: WritePlan;
  if (registrationId === undefined) {
    const kind = ref.kind ?? (form === undefined ? findOwn(ctx)?.kind : undefined);
    plan = planOwn(ctx, { form, kind }, { files });
  } else {
    authorize(ctx, all("registrations:write"));
    plan = planEdit(ctx, await loadRegistrantUnchecked(ctx, registrationId), { files });
  }
  if (!stored) found(plan.before?.files[file], fileRefusals.file_not_found);
  const discard = discardFilesStep(ctx, eq(registrations.id, plan.id), [file]);
  return { ...plan, steps: [discard, plan.steps] };
}

/** Refuses as an upload would, for a caller who wants to know before sending one. */
export async function requireUploadable(ctx: EventContext, ref: FileRef): Promise<void> {
  // biome-ignore lint/plugin: only its refusals are wanted.
  await planFile(ctx, ref, { key: "", name: "", size: 0, uploadedAt: ctx.now });
}

/** Whether an upload only repeats what is stored, as one does that is sent again after a failure. */
async function isStoredAlready(
  { r2 }: EventContext,
  { before }: WritePlan,
  { file, form }: FileRef,
  { name, size }: StoredFile,
  bytes: Uint8Array,
): Promise<boolean> {
  const present = form === undefined || form === before?.form ? before?.files[file] : undefined;
  if (present?.name !== name || present.size !== size) return false;
  // An object that was put in one piece has its MD5 for a tag.
  return (await r2.head(present.key))?.etag === createHash("md5").update(bytes).digest("hex");
}

function uploadCosts(ctx: EventContext, bytes: number): Cost[] {
  if (managesRegistrations(ctx)) return [];
  const spender = spenderOf(requireAccount(ctx));
  return [
    [LIMITS.uploadsByAccount, spender],
    [LIMITS.uploadBytesByAccount, spender, bytes],
    [LIMITS.uploadBytesFromIp, crowdOf(ctx), bytes],
  ];
}

/** Stores a PDF in place of any earlier one. An applicant's first upload starts their draft. */
export async function uploadFile(
  ctx: EventContext,
  ref: FileRef,
  { bytes, name }: Upload,
): Promise<Registrant> {
  authorize(ctx, self("registrations:write"));
  requirePdf(bytes);
  const { r2, event, now } = ctx;
  const key = `events/${event.id}/${ref.file}s/${newId(now)}.pdf`;
  const stored = { key, name: pdfName(name, ref.file), size: bytes.byteLength, uploadedAt: now };
  // Counted in a trip of its own, since an upload that is then refused has still been stored.
  await ctx.db.batch([throttleAllStep(ctx, uploadCosts(ctx, stored.size))]);
  let isPut = false;
  try {
    const { registrant } = await retryingRaces(ctx, async (fresh) => {
      const plan = await planFile(fresh, ref, stored);
      if (!isPut && (await isStoredAlready(fresh, plan, ref, stored, bytes)))
        return commitWrite(fresh, { ...plan, steps: undefined });
      if (!isPut) await r2.put(key, bytes, { httpMetadata: { contentType: "application/pdf" } });
      isPut = true;
      return commitWrite(fresh, plan);
    });
    return registrant;
  } catch (error) {
    // After any other failure the batch may have committed, and then the object is needed.
    if (isPut && error instanceof Refusal) ctx.defer(r2.delete(key));
    throw error;
  }
}

export async function deleteFile(ctx: EventContext, ref: FileRef): Promise<Registrant> {
  const { registrant } = await retryingRaces(ctx, async (fresh) =>
    commitWrite(fresh, await planFile(fresh, ref, null)),
  );
  return registrant;
}
