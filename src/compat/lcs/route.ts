import * as z from "zod";
import type { EventContext } from "../../core/kernel/context.ts";
import { refusals } from "../../core/kernel/refusals.ts";
import { formRefusals } from "../../core/model/forms/refusals.ts";
import { longJson } from "../../http/long-json.ts";
import { inPages } from "../../platform/streams.ts";
import { normaliseEmail } from "../../platform/text.ts";
import type { CompatRoute } from "../framework/api.ts";
import type { Fields } from "../framework/fields.ts";

export const FORM = "lcs";

export type LcsRoute = CompatRoute<EventContext, Fields>;

export const text = z.string().min(1);

/** LCS's envelope. The keys of `documented` also stand at the top level, where its docs show them. */
export function reply(body: unknown, documented: object = {}, statusCode = 200): Response {
  return Response.json({ ...documented, statusCode, body }, { status: statusCode });
}

/** `reply` for a list whose text would not fit in memory beside it. */
export function longReply(ctx: EventContext, list: readonly unknown[]): Promise<Response> {
  return longJson(ctx, { statusCode: 200, body: inPages(list, (page) => page) });
}

export function requireForm({ event }: EventContext): void {
  if (event.forms.some(({ key }) => key === FORM)) return;
  throw formRefusals.form_not_found({ message: `This event does not use the "${FORM}" form.` });
}

/** Older clients name the caller beside the token. The two must then agree. */
export function requireNamedCaller({ caller }: EventContext, named: unknown): void {
  if (typeof named !== "string" || named === "" || caller.kind !== "session") return;
  if (normaliseEmail(named) === caller.account.email) return;
  const message = "The token is not this address's.";
  throw refusals.invalid_token({ errors: [{ field: "caller", code: "mismatch", message }] });
}
