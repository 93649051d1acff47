// Sends bulk mail many to a call, and still only once.
//
// A batch has one idempotency key, and the provider takes any second call with that key for a
// repeat. So each job is marked with the key before the call. If the call's fate is unknown, the
// next try has all of the marked jobs in it, however the claims have split them since.
import { between, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { ServiceError } from "../../../platform/errors.ts";
import { newId } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, inList, jsonPatch } from "../../../platform/sql.ts";
import { HOUR } from "../../../platform/time.ts";
import type { Message, SendBatch } from "../../../services/mail/message.ts";
import type { Job } from "../../kernel/outbox/kinds.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { pauseAskedBy } from "../../kernel/outbox/throttling.ts";
import type { MailOrder } from "../../model/notify/mail.ts";
import { composeMail } from "./compose.ts";

/** A claim has at most 100 jobs, which is also the most that a batch takes. */
const BATCH_CHARACTERS = 2_000_000;

type Failures = Map<string, unknown>;

const failAll = (items: readonly { id: string }[], error: unknown): Failures =>
  new Map(items.map(({ id }) => [id, error]));

/** The provider answered, and so is known to have sent nothing. */
export const wasRefused = (error: unknown): error is ServiceError =>
  error instanceof ServiceError &&
  (error.failure.throttled === true ||
    (!error.failure.retryable && error.failure.reason !== "unexpected_reply"));

/** The same order on each try, so that a repeat gets the first reply again. */
const inOrder = (messages: readonly Message[]): Message[] =>
  messages.toSorted((a, b) => (a.id < b.id ? -1 : 1));

function markStep({ db }: Runtime, ids: readonly string[], batch: string | null): Step {
  const payload = jsonPatch(jobs.payload, { batch });
  return db.update(jobs).set({ payload }).where(inList(jobs.id, ids));
}

/** A job with no mark may go again by itself. Keeping the mark is safe too, so nothing is thrown. */
async function unmark(runtime: Runtime, failures: Failures): Promise<void> {
  if (failures.size === 0) return;
  await runtime.db
    .batch([markStep(runtime, [...failures.keys()], null)])
    .catch((error: unknown) => runtime.log.error("could not take mail out of its batch", error));
}

export function inBatches(messages: readonly Message[]): Message[][] {
  const batches: Message[][] = [];
  let size = Infinity;
  for (const message of inOrder(messages)) {
    if (size > BATCH_CHARACTERS) {
      batches.push([]);
      size = 0;
    }
    batches.at(-1)?.push(message);
    size += message.text.length + message.html.length;
  }
  return batches;
}

/** Nothing where the provider refused the batch, as for its quota, and its mails may fare better alone. */
export async function sendNewBatch(
  runtime: Runtime,
  send: SendBatch,
  messages: readonly Message[],
): Promise<Failures | undefined> {
  const ids = messages.map(({ id }) => id);
  // With its first and last id, the batch can be found again by the primary key.
  const key = [ids[0], ids.at(-1), newId(runtime.now)].join(".");
  try {
    await runtime.db.batch([markStep(runtime, ids, key)]);
    const rejected = await send(key, messages);
    await unmark(runtime, rejected);
    return rejected;
  } catch (error) {
    const failures = failAll(messages, error);
    if (!wasRefused(error)) return failures;
    // This throws, because a job must not go by itself while it is still marked.
    await runtime.db.batch([markStep(runtime, ids, null)]);
    const isTooFast = (pauseAskedBy(error) ?? HOUR) < HOUR;
    return isTooFast ? failures : undefined;
  }
}

/** `claimed` are the messages of this claim that are marked with `key`. */
export async function resendBatch(
  runtime: Runtime,
  send: SendBatch,
  key: string,
  claimed: readonly Message[],
): Promise<Failures> {
  const [first = "", last = ""] = key.split(".");
  const members = (await runtime.db
    .select()
    .from(jobs)
    .where(
      allOf(between(jobs.id, first, last), sql`${jobs.payload} ->> 'batch' = ${key}`),
    )) as Job<MailOrder>[];
  // If one of them has gone, all have. The provider forgets a key after a day, so do not ask it.
  if (members.some(({ status, lastError }) => status === "done" && lastError === null)) {
    return new Map();
  }
  const others = members.filter(
    ({ id, status }) => status !== "done" && !claimed.some((message) => message.id === id),
  );
  const { messages } = await composeMail(runtime, others);
  const rejected = await send(key, inOrder([...claimed, ...messages]));
  await unmark(runtime, rejected);
  return rejected;
}
