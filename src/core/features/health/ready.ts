import type { Runtime } from "../../../platform/runtime.ts";
import { refusals } from "../../kernel/refusals.ts";
import { events } from "../../model/events/tables.ts";

/** Passes when the database answers and has been migrated. */
export async function checkReady({ db, log }: Runtime): Promise<void> {
  try {
    await db.select().from(events).limit(1);
  } catch (error) {
    log.error("not ready", error);
    throw refusals.service_unavailable({
      message: "The database did not answer, or has not been migrated.",
    });
  }
}
