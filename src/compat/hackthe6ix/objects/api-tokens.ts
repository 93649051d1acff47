import { newApiTokenSchema } from "../../../core/features/access/api-tokens.ts";
import {
  amendApiTokens,
  type TokenRecord,
  tokenRecords,
} from "../../../core/for-compat/hackthe6ix/token-records.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import { column } from "../documents.ts";
import { idOf, idsOf, type ObjectType } from "./object-type.ts";

/** The secret is never read. Whoever holds it may name the token by it: `heldId` is that token's. */
export function apiTokenType(
  ctx: EventContext,
  heldId: string | undefined,
): ObjectType<TokenRecord> {
  const needs = all("tokens:manage");
  return {
    ...tokenRecords(ctx),
    properties: {
      _id: column("id"),
      description: column("name", newApiTokenSchema.shape.name),
      internalUserID: column("accountId"),
      ...(heldId !== undefined && {
        token: { filter: () => ({ field: "id", op: "eq", value: heldId }) },
      }),
    },
    idOf,
    edit: {
      needs,
      run: (tokens, { description }) =>
        amendApiTokens(ctx, idsOf(tokens), { name: String(description) }),
    },
    remove: { needs, run: (tokens) => amendApiTokens(ctx, idsOf(tokens), "revoke") },
  };
}
