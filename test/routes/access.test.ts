import { describe, expect, it } from "vitest";
import { ACTIONS } from "../../src/core/kernel/rights/actions.ts";
import { BUILT_IN_ROLES } from "../../src/core/kernel/rights/built-in-roles.ts";
import { NOBODY, newEvent, person } from "../support/fixtures.ts";
import { send } from "../support/http.ts";
import { EVERY_ROUTE } from "../support/routes.ts";

const DENIALS = ["unauthenticated", "forbidden"];

function declaresAccess({ access }) {
  if (!Array.isArray(access)) return ["public", "signed-in", "session"].includes(access);
  return access.length > 0 && access.every(({ action }) => action in ACTIONS);
}

/** What the declaration promises, worked out apart from the code that enforces it. */
function mayCall({ access }, role) {
  if (access === "public") return true;
  if (role === "stranger") return false;
  if (!Array.isArray(access)) return true;
  const held = [...BUILT_IN_ROLES.hacker, ...(BUILT_IN_ROLES[role] ?? [])];
  return access.some((needed) =>
    held.some(
      ({ action, reach }) => action === needed.action && [needed.reach, "all"].includes(reach),
    ),
  );
}

async function call(route, event, token) {
  const path = (route.prefix + route.path)
    .replace("{event}", event.slug)
    .replaceAll(/\{\w+\}|:\w+/g, NOBODY);
  const query = route.event ? `?match=${event.slug}` : "";
  const reply = await send(route.method, path + query, { token });
  const code = reply.headers.get("x-refusal-code") ?? reply.body?.code;
  return { status: reply.status, code };
}

it("fails a route that declares no access", () => {
  expect([{}, { access: [] }, { access: "anyone" }].filter(declaresAccess)).toEqual([]);
  expect(EVERY_ROUTE.filter((route) => !declaresAccess(route))).toEqual([]);
});

it("has no route twice", () => {
  const shapes = EVERY_ROUTE.map(
    ({ method, path }) => `${method} ${path.replaceAll(/\{\w+\}|:\w+/g, "*")}`,
  );
  expect(shapes.filter((shape, index) => shapes.indexOf(shape) !== index)).toEqual([]);
});

describe("every route, as every role and as a stranger", () => {
  const roles = ["stranger", "admin of another event", ...Object.keys(BUILT_IN_ROLES)];

  for (const role of roles) {
    it(role, async () => {
      const elsewhere = await newEvent();
      const binding = role in BUILT_IN_ROLES ? { role } : { role: "admin", event: elsewhere };
      const surprises = [];
      let event = await newEvent({ admission: "open" });
      let caller = await person(binding);
      for (const route of EVERY_ROUTE) {
        const { status, code } = await call(
          route,
          event,
          role === "stranger" ? undefined : caller.token,
        );
        const isFault = status >= 500 && !["not_configured", "service_unavailable"].includes(code);
        // A public route may still want a credential for some inputs.
        const isAsDeclared =
          route.access === "public" || DENIALS.includes(code) !== mayCall(route, role);
        if (isFault || !isAsDeclared || code === "route_not_found") {
          surprises.push(`${route.api} ${route.method} ${route.path}: ${status} ${code}`);
        }
        // The call may have signed them out or deleted the event.
        if (status < 300 && (route.method !== "GET" || /logout/.test(route.path))) {
          [event, caller] = [await newEvent({ admission: "open" }), await person(binding)];
        }
      }
      expect(surprises).toEqual([]);
    });
  }
});
