import { ServiceError } from "../../platform/errors.ts";
import type { JobHandler } from "../outbox/run.ts";
import { composeMail } from "./compose.ts";
import { keepInLocalMailbox } from "./local-mailbox.ts";

export const deliverMail: JobHandler<"mail"> = async (ctx, claimed) => {
  if (!ctx.isLocal) throw new ServiceError("mail", "no provider is set up", { retryable: false });
  await keepInLocalMailbox(ctx, await composeMail(ctx, claimed));
  return new Map();
};
