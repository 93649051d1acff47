import type { Access } from "../../src/core/kernel/rights/authorize.ts";
import { covers, type Grant } from "../../src/core/kernel/rights/grants.ts";

/** What users rely on, and the OpenAPI document does not say in a form that can be compared. */
export interface Promises {
  /** Who may call each route, native or compatible. */
  access: Record<string, Access>;
  /** By their kind. A name may be added, and never removed. */
  names: Record<string, string[]>;
}

/** A migration gives whoever held the first action the second too, so a route may ask for that. */
const ADDED_BY_MIGRATION: Partial<Record<Grant["action"], Grant["action"]>> = {
  "registrations:erase": "compat:admin",
};

function afterUpgrade(held: Grant): Grant[] {
  const action = ADDED_BY_MIGRATION[held.action];
  return action ? [held, { ...held, action }] : [held];
}

function admitsAllOf(before: Access, after: Access): boolean {
  if (after === "public" || after === before) return true;
  if (after === "signed-in") return before !== "public";
  if (typeof before === "string" || typeof after === "string") return false;
  return before.every((held) => after.some((needed) => covers(afterUpgrade(held), needed)));
}

export function promiseBreaks(released: Promises, current: Promises): string[] {
  const routes = Object.entries(released.access).flatMap(([route, before]) => {
    const after = current.access[route];
    if (!after) return [`${route} is no longer served`];
    return admitsAllOf(before, after) ? [] : [`${route} is closed to some who could call it`];
  });
  const names = Object.entries(released.names).flatMap(([kind, listed]) =>
    listed
      .filter((name) => !current.names[kind]?.includes(name))
      .map((name) => `The ${kind} ${name} was removed`),
  );
  return [...routes, ...names];
}
