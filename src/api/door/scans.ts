import * as z from "zod";
import { amendVisits } from "../../core/features/door/amend-visits.ts";
import * as attendees from "../../core/features/door/attendees.ts";
import * as codes from "../../core/features/door/codes.ts";
import { identitySchema } from "../../core/features/door/identity.ts";
import * as log from "../../core/features/door/log.ts";
import * as notes from "../../core/features/door/notes.ts";
import * as offline from "../../core/features/door/offline.ts";
import * as scan from "../../core/features/door/scan.ts";
import { scanResultSchema, scanSchema } from "../../core/features/door/scan-schema.ts";
import { nonceSchema } from "../../core/features/door/verdicts.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { flag, pageOf, paging, route } from "../framework/route.ts";

const EVENT = "/api/v1/events/{event}";

const { attendeeSchema } = attendees;

export const checkIn = route({
  method: "POST",
  path: `${EVENT}/check-ins`,
  summary: "Check someone in",
  description: "A repeat succeeds with `repeat: true`, and `checkedInAt` stays the first time.",
  access: [all("door:scan")],
  body: z.strictObject({
    person: identitySchema,
    nonce: nonceSchema.optional(),
    answersOffer: z.boolean().optional().describe("Turning up counts as a yes to an open offer."),
    refuseRepeat: z.boolean().optional(),
  }),
  reply: scanResultSchema,
  handle: ({ ctx, body }) => scan.checkIn(ctx, body),
});

export const undoCheckIn = route({
  method: "DELETE",
  path: `${EVENT}/check-ins/{registration}`,
  summary: "Undo a check-in",
  access: [all("door:scan")],
  reply: attendeeSchema,
  handle: ({ ctx, params }) => log.undoCheckIn(ctx, params.registration),
});

export const searchAttendees = route({
  method: "GET",
  path: `${EVENT}/attendees`,
  summary: "Find people by name or address",
  access: [all("door:scan")],
  query: z.strictObject({ q: z.string().trim().min(1).max(320), ...paging }),
  reply: pageOf(attendeeSchema),
  handle: ({ ctx, query }) => attendees.searchAttendees(ctx, { ...query, search: query.q }),
});

export const lookUpAttendee = route({
  method: "POST",
  path: `${EVENT}/attendees/lookup`,
  summary: "See who a ticket or code belongs to, recording nothing",
  access: [all("door:scan")],
  body: z.strictObject({ person: identitySchema }),
  reply: attendeeSchema,
  handle: ({ ctx, body }) => attendees.lookUpAttendee(ctx, body.person),
});

const noteList = z.array(z.string().trim().min(1).max(500)).max(notes.MAX_NOTES).optional();

export const updateCheckInNotes = route({
  method: "PATCH",
  path: `${EVENT}/attendees/{registration}/notes`,
  summary: "Add or remove notes that the scanner is shown",
  access: [all("door:manage")],
  body: z.strictObject({ add: noteList, remove: noteList }),
  reply: z.object({ notes: z.array(z.string()) }),
  handle: async ({ ctx, params, body }) => ({
    notes: await notes.changeCheckInNotes(ctx, params.registration, body),
  }),
});

export const linkCode = route({
  method: "POST",
  path: `${EVENT}/linked-codes`,
  summary: "Link a pre-printed code to someone",
  access: [all("door:scan")],
  body: z.strictObject({ person: identitySchema, code: codes.printedCode }),
  reply: attendeeSchema,
  handle: ({ ctx, body }) => codes.linkCode(ctx, body.person, body.code),
});

export const unlinkCode = route({
  method: "DELETE",
  path: `${EVENT}/attendees/{registration}/linked-codes/{code}`,
  summary: "Unlink a pre-printed code",
  access: [all("door:scan")],
  handle: ({ ctx, params }) => codes.unlinkCode(ctx, params.registration, params.code),
});

const rosterEntrySchema = attendeeSchema
  .extend({ ticketDigest: z.string().describe("SHA-256, in hex, of their ticket's `signature`.") })
  .meta({ id: "RosterEntry" });

export const getRoster = route({
  method: "GET",
  path: `${EVENT}/roster`,
  summary: "Download the roster for offline use",
  access: [all("door:scan")],
  query: z.strictObject({ admissibleOnly: flag, ...paging }),
  reply: pageOf(rosterEntrySchema),
  handle: ({ ctx, query }) => attendees.getRoster(ctx, query),
});

const offlineScan = z.strictObject({
  person: identitySchema,
  nonce: nonceSchema,
  scannedAt: instant.describe("By the device's clock."),
  checkpoint: z.string().min(1).max(64).optional().describe("Leave it out for a check-in."),
});

export const uploadScans = route({
  method: "POST",
  path: `${EVENT}/scans`,
  summary: "Upload scans made offline",
  description: "Those that would have been refused are kept and flagged. A retry is harmless.",
  access: [all("door:scan")],
  body: z.strictObject({ scans: z.array(offlineScan).min(1).max(1000) }),
  reply: z.object({ recorded: z.int().describe("How many were new."), items: z.array(scanSchema) }),
  idempotent: true,
  handle: ({ ctx, body }) => offline.uploadScans(ctx, body.scans),
});

export const listScans = route({
  method: "GET",
  path: `${EVENT}/scans`,
  summary: "List scans, the most recently received first",
  access: [all("door:scan"), all("door:manage")],
  query: z.strictObject({
    checkpoint: z.string().min(1).max(64).optional(),
    door: z.stringbool().optional().describe("Only check-ins, or only scans at checkpoints."),
    registrationId: idSchema.optional(),
    flagged: z.stringbool().optional(),
    ...paging,
  }),
  reply: pageOf(scanSchema),
  handle: ({ ctx, query }) => log.listScans(ctx, query),
});

export const updateScan = route({
  method: "PATCH",
  path: `${EVENT}/scans/{scan}`,
  summary: "Correct when someone entered and left a checkpoint",
  access: [all("door:manage")],
  body: z.strictObject({ enteredAt: instant.nullable(), exitedAt: instant.nullable() }),
  handle: ({ ctx, params, body }) => amendVisits(ctx, [params.scan], body),
});

export const undoScan = route({
  method: "DELETE",
  path: `${EVENT}/scans/{scan}`,
  summary: "Undo a scan at a checkpoint",
  access: [all("door:scan")],
  handle: ({ ctx, params }) => log.undoScan(ctx, params.scan),
});
