import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import type { Context } from "../../kernel/context.ts";
import { ACTION_NAMES } from "../../kernel/rights/actions.ts";
import { can, requireAccount } from "../../kernel/rights/authorize.ts";
import type { HeldRole } from "../../kernel/rights/caller.ts";
import { all, type Grant, self } from "../../kernel/rights/grants.ts";
import { answerSchema } from "../../model/forms/definition.ts";
import type { Account } from "./tables.ts";

export type AccountView = Omit<Account, "passwordHash" | "sessionEpoch" | "keptSessionId"> & {
  hasPassword: boolean;
};

export function viewAccount(account: Account): AccountView {
  const { id, email, emailVerifiedAt, username, profile, bannedAt, createdAt } = account;
  const hasPassword = account.passwordHash !== null;
  return { id, email, emailVerifiedAt, username, profile, hasPassword, bannedAt, createdAt };
}

interface Me extends AccountView {
  roles: readonly HeldRole[];
  grants: Grant[];
  eventGrants: { eventId: string; grants: Grant[] }[];
}

/** Each action that the caller may do, at its widest reach. */
function effectiveGrants({ caller }: Context, event?: { id: string }): Grant[] {
  return ACTION_NAMES.flatMap(
    (action) => [all(action), self(action)].find((grant) => can({ caller, event }, grant)) ?? [],
  );
}

export function viewMe(ctx: Context, account: Account = requireAccount(ctx)): Me {
  const roles = "roles" in ctx.caller ? ctx.caller.roles : [];
  const eventIds = new Set(roles.flatMap(({ eventId }) => eventId ?? []));
  return {
    ...viewAccount(account),
    roles,
    grants: effectiveGrants(ctx),
    eventGrants: [...eventIds].map((id) => ({ eventId: id, grants: effectiveGrants(ctx, { id }) })),
  };
}

export const accountSchema = z
  .object({
    id: idSchema,
    email: z.string(),
    emailVerifiedAt: instant.nullable(),
    username: z.string().nullable(),
    profile: z.record(z.string(), answerSchema),
    hasPassword: z.boolean(),
    bannedAt: instant.nullable(),
    createdAt: instant,
  })
  .meta({ id: "Account" });
