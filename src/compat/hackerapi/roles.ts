// A role's routes are a way to spell grants. The core alone decides what the grants allow.

import * as z from "zod";
import { accessRefusals } from "../../core/features/access/refusals.ts";
import { createRole, listRoles, type Role, readRoles } from "../../core/features/access/roles.ts";
import { readCard } from "../../core/for-compat/hackerapi/cards.ts";
import { all, covers, type Grant, self } from "../../core/kernel/rights/grants.ts";
import { idFor, SPELT_ROUTES, type SpeltRoute } from "../../presets/hackerapi/routes.ts";
import { ACCOUNT_TYPES, nameOf, ROLE_OF_TYPE } from "./account-shape.ts";
import { idIn, isOwnAccount, type Route, readBody, requireReach, success } from "./route.ts";

const routesSchema = z
  .array(
    z.object({
      uri: z.string().min(1).max(200),
      requestType: z.enum(["GET", "POST", "PUT", "PATCH", "DELETE"]),
    }),
  )
  .max(200);

type Given = Pick<SpeltRoute, "uri" | "requestType">;

interface Shown {
  id: string;
  name: string;
  routes: (Given & { _id: string })[];
}

/** Every placeholder of a chain must pass, so the chain reaches as far as its narrowest. */
function canonical({ requestType, uri }: Given): string {
  const path = uri
    .replace(/\/?(\?.*)?$/s, "")
    .replace(/(\/:(self|all))+$/i, (chain) => (/self/i.test(chain) ? "/:self" : "/:all"));
  return `${requestType} ${path.replace("/api/search/:all", "/api/search")}`;
}

const KNOWN = new Map(SPELT_ROUTES.map((route) => [canonical(route), route]));

/** As in the original, a route that matches nothing is kept and grants nothing. */
function grantsOf(routes: readonly Given[]): Grant[] {
  const grants = routes.flatMap((route) => KNOWN.get(canonical(route))?.grants ?? []);
  return [...new Map(grants.map((grant) => [JSON.stringify(grant), grant])).values()];
}

/** A sponsor gets through these too, to the people who consented. */
const SHARED = ["getAnyByIdHacker", "getAnyByEmailHacker", "getAnyByIdAccount", "getSearch"];

function routesOpenTo(held: readonly Grant[]): SpeltRoute[] {
  const isSponsor = covers(held, all("registrations:read-shared"));
  return SPELT_ROUTES.filter(
    ({ name, grants }) =>
      (grants.length > 0 && grants.every((grant) => covers(held, grant))) ||
      (isSponsor && SHARED.includes(name)),
  );
}

function shown(id: string, name: string, routes: readonly Given[]): Shown {
  const withId = ({ uri, requestType }: Given): Shown["routes"][number] => {
    const line = canonical({ uri, requestType });
    return { _id: KNOWN.get(line)?.id ?? idFor(line), uri, requestType };
  };
  return { id, name, routes: routes.map(withId) };
}

function roleOf({ id, grants, spelling }: Role, name: string): Shown {
  return shown(
    id ?? idFor(name),
    name,
    routesSchema.safeParse(spelling).data ?? routesOpenTo(grants),
  );
}

const ACCOUNT_ROLE = shown(idFor("account"), "account", [
  ...SPELT_ROUTES.filter(({ grants }) => grants.length === 0),
  ...routesOpenTo([self("accounts:read"), self("roles:read")]),
]);

function spellingsOf(role: Role): Shown[] {
  const types = ACCOUNT_TYPES.filter((type) => ROLE_OF_TYPE[type] === role.name);
  return (types.length > 0 ? types : [role.name]).map((name) => roleOf(role, name));
}

const RESERVED: readonly string[] = [
  ...ACCOUNT_TYPES,
  ...[ACCOUNT_ROLE, ...SPELT_ROUTES].map(({ name }) => name),
];

const newRoleSchema = z.preprocess(
  (body: Record<string, unknown>) => ({ name: body.Name, ...body }),
  z.object({ name: z.string().regex(/^[A-Za-z-]+$/, "Use letters."), routes: routesSchema }),
);

export const ROLE_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/api/role",
    access: [all("roles:define")],
    async handle({ ctx, exchange }) {
      const { name, routes } = await readBody(exchange, newRoleSchema);
      if (RESERVED.includes(name)) throw accessRefusals.role_name_taken();
      const role = await createRole(ctx, { name, grants: grantsOf(routes) }, routes);
      return success("Role creation successful.", roleOf(role, name));
    },
  },
  {
    method: "GET",
    path: "/api/auth/roles",
    access: [all("roles:read"), all("roles:grant")],
    async handle({ ctx }) {
      const stored = (await listRoles(ctx)).flatMap(spellingsOf);
      return success("Roles retrieval successful.", [ACCOUNT_ROLE, ...stored]);
    },
  },
  {
    method: "GET",
    path: "/api/auth/rolebindings/:id",
    access: [self("roles:read")],
    async handle({ ctx, params }) {
      const id = idIn(params);
      if (!isOwnAccount(ctx, id)) requireReach(ctx, all("roles:read"));
      const { roles: bound = [] } = await readCard(ctx, id);
      const held = await readRoles(ctx, ["hacker", ...bound.map(({ role }) => role)]);
      const roles = held.map((role) => {
        const binding = bound.find((each) => each.role === role.name);
        return roleOf(role, nameOf(binding ?? { role: role.name }));
      });
      const data = { id, accountId: id, roles: [ACCOUNT_ROLE, ...roles] };
      return success("RoleBindings retrieval successful.", data);
    },
  },
];
