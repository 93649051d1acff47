import { ROUTES } from "../../src/api/routes.ts";
import { COMPATIBLE_APIS } from "../../src/compat/index.ts";

/** Of all seven APIs. `prefix` goes before the path, to name the event. */
export const EVERY_ROUTE = [
  ...ROUTES.map((route) => ({ ...route, api: "native", prefix: "" })),
  ...COMPATIBLE_APIS.flatMap(({ name, routes, singleEvent }) =>
    routes.map((route) => ({ ...route, api: name, prefix: singleEvent ? "/e/{event}" : "" })),
  ),
];
