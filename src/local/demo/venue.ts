import { createCheckpoint } from "../../core/features/door/checkpoints.ts";
import { importSchools } from "../../core/features/schools/upload.ts";
import type { Context, EventContext } from "../../core/kernel/context.ts";

export const DEMO_SCHOOLS = [
  "Example University",
  "Example Institute of Technology",
  "University of Nowhere",
  "Université Imaginaire",
  "Sample State University",
  "Placeholder College",
  "Pretend Polytechnic",
  "Fictional Falls Secondary School",
  "Madeup School of Design",
  "St. Specimen's College",
];

export async function listSchools(ctx: Context): Promise<void> {
  const list = new TextEncoder().encode(["School", ...DEMO_SCHOOLS].join("\n"));
  await importSchools(ctx, list, { dryRun: false });
}

export async function createCheckpoints(ctx: EventContext): Promise<void> {
  await createCheckpoint(ctx, { key: "lunch", name: "Lunch", limitPerPerson: 1 });
  await createCheckpoint(ctx, { key: "shirt", name: "Shirt pick-up", limitPerPerson: 1 });
  await createCheckpoint(ctx, { key: "workshop", name: "Git workshop", limitPerPerson: null });
}
