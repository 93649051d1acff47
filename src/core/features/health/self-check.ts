import { sql } from "drizzle-orm";
import { guard, guardWithValue, onViolation, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { refusals } from "../../kernel/refusals.ts";
import { events, SEAT_LIMIT } from "../../model/events/tables.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { type CheckState, checkBackground } from "./background.ts";
import { selfCheckPass } from "./pass.ts";

export interface SelfCheck {
  publicUrl: string;
  checks: Record<"guards" | "seatLimit" | "kv" | "files" | "queue" | "cron", CheckState>;
}

/** Hackdesk knows these refusals only by D1's wording of errors, which Cloudflare may change. */
async function mustRefuse({ db }: Runtime, steps: (refusal: Error) => Step): Promise<void> {
  const refusal = new Error("Refused, as it should be.");
  try {
    await db.batch([steps(refusal)]);
  } catch (error) {
    if (error === refusal) return;
    throw error;
  }
  throw new Error("The database did not refuse.");
}

async function fireGuards(runtime: Runtime): Promise<void> {
  await mustRefuse(runtime, (refusal) => guard(sql`false`, refusal));
  await mustRefuse(runtime, (refusal) =>
    guardWithValue(sql`42`, (figure) => (figure === 42 ? refusal : new Error(`Read ${figure}.`))),
  );
}

/** Takes a seat at a made-up event that has none. However that goes, the batch is rolled back. */
function oversell(runtime: Runtime): Promise<void> {
  const { db, now } = runtime;
  const id = newId(now);
  const made = { id, createdAt: now };
  const seated = { eventId: id, accountId: id, kind: "hacker", form: "none", holdsSeat: true };
  return mustRefuse(runtime, (refusal) => [
    onViolation(SEAT_LIMIT, refusal),
    db.insert(accounts).values({ ...made, email: `${id}@self-check.invalid` }),
    db.insert(events).values({ ...made, slug: id, name: id, seats: 0, formsStamp: id }),
    db.insert(registrations).values({ ...made, ...seated, editedAt: now, changeId: id }),
    guard(sql`false`, new Error("The database gave out a seat that does not exist.")),
  ]);
}

/**
 * Tries what only a running deployment can show. It needs no throttle: a stranger's call ends at
 * the signature, before any store is asked, and a pass makes one job however often it is sent.
 */
export async function runSelfCheck(runtime: Runtime, token: string): Promise<SelfCheck> {
  const pass = await selfCheckPass.verify(runtime, token);
  if (pass === "expired") throw refusals.token_expired();
  if (pass === "invalid") throw refusals.invalid_token();

  async function stateOf(check: string, attempt: Promise<unknown>): Promise<CheckState> {
    try {
      await attempt;
      return "passed";
    } catch (error) {
      runtime.log.error("self-check failed", error, { check });
      return "failed";
    }
  }
  return {
    publicUrl: runtime.settings.PUBLIC_URL,
    checks: {
      guards: await stateOf("guards", fireGuards(runtime)),
      seatLimit: await stateOf("seatLimit", oversell(runtime)),
      kv: await stateOf("kv", runtime.kv.get("self-check")),
      files: await stateOf("files", runtime.r2.head("self-check")),
      ...(await checkBackground(runtime, pass.id)),
    },
  };
}
