import { eq } from "drizzle-orm";
import * as z from "zod";
import type { Runtime } from "../../../platform/runtime.ts";
import { apiTokens } from "../../features/access/tables.ts";
import { refusals } from "../../kernel/refusals.ts";
import type { Caller } from "../../kernel/rights/caller.ts";
import { type Identification, identifyApiToken, identifySession } from "./identify.ts";

/** Names a session or an API token without being its credential, so a signed pass may carry it. */
export const holderSchema = z.union([
  z.object({ sub: z.string(), sid: z.string(), epoch: z.int() }),
  z.object({ tokenId: z.string() }),
]);

export type Holder = z.output<typeof holderSchema>;

export function holderOf({ caller }: { caller: Caller }): Holder {
  if (caller.kind === "token") return { tokenId: caller.tokenId };
  if (caller.kind !== "session") throw refusals.unauthenticated();
  return { sub: caller.account.id, sid: caller.sessionId, epoch: caller.account.sessionEpoch };
}

/** Finds the holder as they stand now: perhaps banned, signed out or stripped of a role. */
export function identifyHolder(runtime: Runtime, holder: Holder): Identification {
  return "tokenId" in holder
    ? identifyApiToken(runtime, eq(apiTokens.id, holder.tokenId))
    : identifySession(runtime, holder);
}
