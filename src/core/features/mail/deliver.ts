import { connectToProvider, hasMailProvider } from "../../../services/mail/providers.ts";
import { createPacer, pauseIfThrottled } from "../../kernel/outbox/throttling.ts";
import { type JobHandler, tryEach } from "../../kernel/outbox/workers.ts";
import { MAIL_JOB, type MailOrder } from "../../model/notify/mail.ts";
import { composeMail } from "./compose.ts";
import { keepInLocalMailbox } from "./local-mailbox.ts";

export const deliverMail: JobHandler<MailOrder> = async (ctx, claimed) => {
  const { messages, unsent } = await composeMail(ctx, claimed);
  if (ctx.isLocal && !hasMailProvider(ctx.env)) {
    await keepInLocalMailbox(ctx, messages);
    return unsent;
  }
  const send = connectToProvider(ctx.env);
  const paced = createPacer();
  const failures = await tryEach(messages, (message) => paced(() => send(message)));
  // A throw here would fail the mail that has gone out too, and so send it again.
  await pauseIfThrottled(ctx, MAIL_JOB, failures).catch((error: unknown) =>
    ctx.log.error("could not pause mail", error),
  );
  return new Map([...unsent, ...failures]);
};
