import type { Mailer, Message, SendBatch } from "../../../services/mail/message.ts";
import { connectToProvider, hasMailProvider } from "../../../services/mail/providers.ts";
import type { Context } from "../../kernel/context.ts";
import type { Job } from "../../kernel/outbox/kinds.ts";
import { createPacer, pauseIfThrottled } from "../../kernel/outbox/throttling.ts";
import { type JobHandler, tryEach } from "../../kernel/outbox/workers.ts";
import { MAIL_JOB, type MailOrder } from "../../model/notify/mail.ts";
import { returnToQuota } from "../../model/notify/mail-quota.ts";
import { inBatches, resendBatch, sendNewBatch, wasRefused } from "./batches.ts";
import { composeMail } from "./compose.ts";
import { keepInLocalMailbox } from "./local-mailbox.ts";
import { ration } from "./rationing.ts";

/** The key of the batch that a job is in, or `new` for one that is to join one, or `alone`. */
function routeOf({ bulk, attempts, payload }: Job<MailOrder>): string {
  // A job that has been tried alone keeps its own idempotency key.
  return payload.batch ?? (bulk && attempts === 1 ? "new" : "alone");
}

async function sendAll(
  ctx: Context,
  { send, sendBatch }: Mailer,
  messages: readonly Message[],
  claimed: readonly Job<MailOrder>[],
): Promise<Map<string, unknown>> {
  const paced = createPacer();
  const sendAlone = (some: readonly Message[]): Promise<Map<string, unknown>> =>
    tryEach(some, (message) => paced(() => send(message)));
  if (!sendBatch) return sendAlone(messages);

  const routes = new Map(claimed.map((job) => [job.id, routeOf(job)]));
  const {
    alone = [],
    new: fresh = [],
    ...tried
  } = Object.groupBy(messages, ({ id }) => routes.get(id) ?? "alone");
  const failures = await sendAlone(alone);
  async function attempt(
    batch: readonly Message[],
    work: () => Promise<Map<string, unknown>>,
  ): Promise<void> {
    const failed = await work().catch((error: unknown) =>
      batch.map(({ id }) => [id, error] as const),
    );
    for (const [id, error] of failed) failures.set(id, error);
  }
  for (const [key, batch = []] of Object.entries(tried)) {
    const pacedBatch: SendBatch = (...call) => paced(() => sendBatch(...call));
    await attempt(batch, () => resendBatch(ctx, pacedBatch, key, batch));
  }
  for (const batch of inBatches(fresh)) {
    // A pacer of its own: a quota that has no room for the batch may have some for single mails.
    const pacedBatch: SendBatch = (...call) => createPacer()(() => sendBatch(...call));
    await attempt(
      batch,
      async () => (await sendNewBatch(ctx, pacedBatch, batch)) ?? sendAlone(batch),
    );
  }
  return failures;
}

export const deliverMail: JobHandler<MailOrder> = async (ctx, claimed) => {
  const { messages, unsent } = await composeMail(ctx, claimed);
  const mailer = ctx.isLocal && !hasMailProvider(ctx.env) ? undefined : connectToProvider(ctx.env);
  const due = claimed.filter(({ id }) => !unsent.has(id));
  const { counted = [], held = new Map() } = (await ration(ctx, due)) ?? {};
  const going = messages.filter(({ id }) => !held.has(id));
  if (!mailer) {
    await keepInLocalMailbox(ctx, going);
    return new Map([...unsent, ...held]);
  }

  const failures = await sendAll(ctx, mailer, going, claimed);
  // A throw here would fail the mail that has gone out too, and so send it again.
  await Promise.all([
    pauseIfThrottled(ctx, MAIL_JOB, failures),
    returnToQuota(ctx, counted.filter((id) => wasRefused(failures.get(id))).length),
  ]).catch((error: unknown) => ctx.log.error("could not record the provider's limits", error));
  return new Map([...unsent, ...held, ...failures]);
};
