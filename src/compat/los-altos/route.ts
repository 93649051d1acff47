import type { EventContext } from "../../core/kernel/context.ts";
import { found, type Refuse } from "../../core/kernel/refusals.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { fromUuid } from "../../sdk/uuid.ts";
import type { CompatRoute } from "../framework/api.ts";

/** Handlers read their own fields, because the original judges the caller before the body. */
export type Route = CompatRoute<EventContext, undefined>;

export const ok = (message?: string): Response => Response.json({ status: "ok", message });

export function idOf(
  uuid = "",
  orElse: Refuse = registrationRefusals.registration_not_found,
): string {
  return found(fromUuid(uuid), orElse);
}
