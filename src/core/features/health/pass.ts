import * as z from "zod";
import { signedTokenKind } from "../../../platform/signed-tokens.ts";

/**
 * Allows a self-check. No route issues one: `hackdesk doctor` signs it with `HACKDESK_SECRET`,
 * which works before there is an admin.
 */
export const selfCheckPass = signedTokenKind("self-check", z.object({ id: z.string() }));
