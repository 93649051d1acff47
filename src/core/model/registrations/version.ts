// A registration's `version` in the API is a digest of what its reader may see and edit. A counter
// would tell an applicant that staff had written a note or made a decision.
import { createHash } from "node:crypto";
import type { EventContext } from "../../kernel/context.ts";
import { requireVersion } from "../../kernel/versions.ts";
import { answersTo, formByKey, readableQuestions } from "../forms/rights.ts";
import type { Registration } from "./tables.ts";

type Reader = "applicant" | "staff";

export function versionFor({ event }: EventContext, row: Registration, reader: Reader): number {
  const questions = readableQuestions(formByKey(event, row.form), reader);
  const content = [
    [row.id, row.accountId, row.form, row.editedAt, row.submittedAt, row.withdrawnAt],
    [answersTo(questions, row.answers), row.files, row.extras, row.guardianConsentedAt],
    reader === "staff" && [
      [row.staffNotes, row.staffExtras, row.emailConfirmed],
      [row.applicationsOpenAt, row.applicationsCloseAt, row.rsvpDeadlineAt],
    ],
  ];
  // Six bytes fit a JSON number. Zero stands for no registration.
  return createHash("sha256").update(JSON.stringify(content)).digest().readUIntBE(0, 6) + 1;
}

/** Refuses a write whose author saw another version. `planWrite` guards against a later change. */
export function requireSeenVersion(
  ctx: EventContext,
  before: Registration | undefined,
  reader: Reader,
  seen: number | undefined,
): void {
  if (seen !== undefined) requireVersion(before && versionFor(ctx, before, reader), seen);
}
