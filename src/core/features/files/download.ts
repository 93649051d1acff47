import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all, type Grant, self } from "../../kernel/rights/grants.ts";
import { type FileKind, HACKER } from "../../model/forms/definition.ts";
import {
  findOwn,
  loadRegistrantUnchecked,
  type Registrant,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { sharesWithSponsors } from "../../model/registrations/sponsors.ts";
import type { StoredFile } from "../../model/registrations/tables.ts";
import { reviewSettings } from "../review/settings.ts";
import { fileRefusals } from "./refusals.ts";
import type { FileRef } from "./upload.ts";

/** Who may read some files of other people. */
export const FILE_READERS: readonly [Grant, ...Grant[]] = [
  all("registrations:read"),
  all("reviews:write"),
  all("registrations:read-shared"),
];

export interface Download extends Omit<StoredFile, "key"> {
  body: ReadableStream<Uint8Array>;
}

function mayRead(ctx: EventContext, registrant: Registrant, file: FileKind): boolean {
  if (can(ctx, all("registrations:read"))) return true;
  if (file !== "resume") return false;
  const { kind, submittedAt, withdrawnAt } = registrant;
  const isUnderReview = kind === HACKER && submittedAt !== null && withdrawnAt === null;
  const isTeammate = ctx.own.some(({ teamId }) => teamId !== null && teamId === registrant.teamId);
  return (
    (can(ctx, all("reviews:write")) &&
      isUnderReview &&
      !isTeammate &&
      !reviewSettings.of(ctx.event).blindReview) ||
    (can(ctx, all("registrations:read-shared")) && sharesWithSponsors(ctx, registrant))
  );
}

/** The registration whose file is meant, if the caller may read that file. They may have none. */
export async function ownerOf(ctx: EventContext, ref: FileRef): Promise<Registrant | undefined> {
  if (ref.registrationId === undefined) {
    authorize(ctx, self("registrations:read"));
    const named = ctx.event.forms.find(({ key }) => key === ref.form);
    return findOwn(ctx, ref.kind ?? named?.kind);
  }
  authorize(ctx, ...FILE_READERS);
  const registrant = await loadRegistrantUnchecked(ctx, ref.registrationId);
  // A registration that the caller may not see gets the same answer as one that does not exist.
  if (!mayRead(ctx, registrant, ref.file)) throw registrationRefusals.registration_not_found();
  return registrant;
}

async function open({ r2 }: EventContext, stored?: StoredFile): Promise<Download | undefined> {
  const { key, ...facts } = found(stored, fileRefusals.file_not_found);
  const object = await r2.get(key);
  return object ? { ...facts, body: object.body } : undefined;
}

export async function downloadFile(ctx: EventContext, ref: FileRef): Promise<Download> {
  const { id, files } = found(await ownerOf(ctx, ref), fileRefusals.file_not_found);
  const download =
    (await open(ctx, files[ref.file])) ??
    // It was replaced between the read of the row and that of the object.
    (await open(ctx, (await loadRegistrantUnchecked(ctx, id)).files[ref.file]));
  return found(download, fileRefusals.file_not_found);
}
