import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { ACTION_NAMES, type Action } from "./actions.ts";

export const grantSchema = z
  .strictObject({ action: z.enum(ACTION_NAMES).meta(EXTENSIBLE), reach: z.enum(["self", "all"]) })
  .meta({ id: "Grant" });

export type Grant = z.output<typeof grantSchema>;

/** The action on the caller's own records. */
export const self = (action: Action): Grant => ({ action, reach: "self" });

/** The action on anyone's records, the caller's own included. */
export const all = (action: Action): Grant => ({ action, reach: "all" });

export function covers(held: readonly Grant[], needed: Grant): boolean {
  return held.some(
    ({ action, reach }) => action === needed.action && (reach === "all" || needed.reach === "self"),
  );
}
