// Notes which routes have answered with success. `route-coverage-reporter.ts` judges the whole run.
import { ROUTES } from "../../src/api/routes.ts";
import { COMPATIBLE_APIS } from "../../src/compat/index.ts";

const names = new Map(
  [{ name: "native", routes: ROUTES }, ...COMPATIBLE_APIS].flatMap(({ name, routes }) =>
    routes.map((route) => [route, `${name} ${route.method} ${route.path}`]),
  ),
);

const succeeded = new Set();

for (const route of names.keys()) {
  const { handle } = route;
  route.handle = async (call) => {
    const reply = await handle(call);
    if (!(reply instanceof Response && reply.status >= 400)) succeeded.add(route);
    return reply;
  };
}

/** The routes that have not succeeded since the last call. */
export function takeUnprovenRoutes() {
  const unproven = [...names].filter(([route]) => !succeeded.has(route)).map(([, name]) => name);
  succeeded.clear();
  return unproven;
}
