import type { EventContext } from "../../core/kernel/context.ts";
import { importRegistrations } from "../../core/workflows/transfer/import.ts";

const FILE = `Timestamp,Username,Full name,Mobile number,Age,Where do you study?,Email (parent),Status
2026/01/12 9:15:22 AM EST,early1@example.com,Nia Example,+1 416 555 0151,19,Example University,,Registered
2026/01/12 4:40:03 PM EST,early2@example.com,Omar Sample,+1 416 555 0152,17,Example University,guardian-early2@example.com,Registered
2026/01/14 1:05:47 PM EST,early3@example.com,Pia Madeup,+1 416 555 0153,22,Example University,,Cancelled
`;

/** An import to look at and to undo. */
export async function importEarlySignUps(ctx: EventContext): Promise<void> {
  await importRegistrations(ctx, new TextEncoder().encode(FILE), {
    name: "Early sign-ups.csv",
    columns: { "Where do you study?": "school" },
    dryRun: false,
    existing: "keep",
    incomplete: "draft",
    notify: false,
    remembered: false,
  });
}
