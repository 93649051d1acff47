import { person, theAdmin } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";

let serial = 0;

export const grantsTo = (...actions) => actions.map((action) => ({ action, reach: "all" }));

/** The name of a new custom role that allows these actions. */
export async function roleThatMay(...actions) {
  const role = { name: `custom-${++serial}`, grants: grantsTo(...actions) };
  return (await ok((await theAdmin()).post("/api/v1/roles", role))).name;
}

export const someoneWhoMay = async (...actions) => person({ role: await roleThatMay(...actions) });

/** The path of someone's only binding, below `base`. */
export async function bindingOf({ id }, base = "/api/v1") {
  const { items } = await ok((await theAdmin()).get(`/api/v1/role-bindings?accountId=${id}`));
  return `${base}/role-bindings/${items[0].id}`;
}

export async function rolesOf(who) {
  const { roles } = await ok(who.get("/api/v1/me"));
  return roles.map(({ role }) => role).filter((role) => role !== "hacker");
}
