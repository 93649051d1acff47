import { eq, type SQL, sql } from "drizzle-orm";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { registrationCatalogue } from "../../features/search/registration-fields.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Catalogue, type Field, plainText } from "../../kernel/filters/catalogue.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { profileIf, showsProfile } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { rolesSql, staffIdsSql } from "../shared/roles.ts";
import { discordFields } from "./discord-fields.ts";

// An event's people are the accounts that are registered there or hold a role there.

/** Which of a person's registrations stands for them. The default is the hacker's. */
export interface Capacity {
  kind?: string | undefined;
}

export function registeredAs(ctx: EventContext, { kind = HACKER }: Capacity): SQL {
  return allOf(inEvent(ctx.event), eq(registrations.kind, kind)).inlineParams();
}

/** Someone who is here by a role alone shows only to a caller who may see roles. */
export function isPersonOfEvent(ctx: EventContext, capacity: Capacity): SQL {
  const staff = can(ctx, all("roles:read")) ? sql`union ${staffIdsSql(ctx)}` : sql``;
  return sql`${accounts.id} in (select ${registrations.accountId} from ${registrations}
    where ${registeredAs(ctx, capacity)} ${staff})`;
}

/** `isPersonOfEvent` for a few accounts that are already chosen, without listing everyone. */
export function isOneOfThePeople(ctx: EventContext, capacity: Capacity): SQL {
  const isTheirs = eq(registrations.accountId, accounts.id);
  const isStaff = can(ctx, all("roles:read"))
    ? sql`${accounts.id} in (${staffIdsSql(ctx)})`
    : sql`0`;
  return sql`(${anyRow(registrations, isTheirs, registeredAs(ctx, capacity))} or ${isStaff})`;
}

/**
 * The event's people as the caller may search them. It has every field of `registrationCatalogue`,
 * empty for someone with no registration, but `id` is the account's. It checks the caller's right.
 */
export function peopleCatalogue(ctx: EventContext, capacity: Capacity = {}): Catalogue {
  const inner = registrationCatalogue(ctx);
  const isTheirs = allOf(eq(registrations.accountId, accounts.id), registeredAs(ctx, capacity));
  const theirs = (value: Field["value"]): SQL =>
    sql`(select ${value} from ${registrations} where ${isTheirs})`;
  const lift = ({ seek: _, ...field }: Field): Field => ({
    ...field,
    value: theirs(field.value),
    ...(field.folded && { folded: theirs(field.folded) }),
  });
  const fields = new Map([...inner.fields].map(([name, field]) => [name, lift(field)]));

  for (const key of ["firstName", "lastName"]) {
    const answer = fields.get(`answers.${key}`);
    const inProfile = sql`${profileIf(showsProfile(ctx))} ->> ${key}`.inlineParams();
    fields.set(key, {
      type: "text",
      value: sql`coalesce(${answer?.value ?? sql`null`} ->> '$', ${inProfile})`,
      folded: sql`coalesce(${answer?.folded ?? sql`null`}, lower(${inProfile}))`,
      wording: "name",
    });
  }
  const id: Field = { ...plainText(accounts.id), seek: (ids) => inList(accounts.id, ids) };
  fields.set("id", id).set("accountId", id);
  fields.set("registrationId", plainText(theirs(registrations.id)));
  fields.set("accountCreatedAt", { type: "instant", value: accounts.createdAt });
  fields.set("email", {
    ...plainText(accounts.email),
    normalise: normaliseEmail,
    seek: (addresses) => inList(accounts.email, addresses),
  });
  if (fields.has("roles"))
    fields.set("roles", {
      type: "list",
      isJson: true,
      value: rolesSql(ctx.event.id).inlineParams(),
    });

  const catalogue: Catalogue = {
    table: accounts,
    id: accounts.id,
    scope: isPersonOfEvent(ctx, capacity),
    fields,
    textFields: [...inner.textFields, "firstName", "lastName"],
    openField(name) {
      const field = inner.openField?.(name);
      return field && lift(field);
    },
  };
  return withDiscord(ctx, catalogue, accounts.id);
}

function withDiscord(
  ctx: EventContext,
  catalogue: Catalogue,
  accountId: Field["value"],
): Catalogue {
  if (!can(ctx, all("integrations:manage"))) return catalogue;
  const added = Object.entries(discordFields(ctx, accountId));
  const texts = added.filter(([, { folded }]) => folded).map(([name]) => name);
  return {
    ...catalogue,
    fields: new Map([...catalogue.fields, ...added]),
    textFields: [...catalogue.textFields, ...texts],
  };
}

/** One row for each registration, with the fields that belong to its holder. */
export function holdersCatalogue(ctx: EventContext): Catalogue {
  return withDiscord(ctx, registrationCatalogue(ctx), registrations.accountId);
}
