import { Hono } from "hono";
import { TrieRouter } from "hono/router/trie-router";
import { describeApi } from "./api/framework/openapi.ts";
import { problemResponse } from "./api/framework/problem.ts";
import { mountRoutes } from "./api/framework/serve.ts";
import { ROUTE_GROUPS, ROUTES } from "./api/routes.ts";
import { mountCompatibleApis } from "./compat/framework/serve.ts";
import { COMPATIBLE_APIS } from "./compat/index.ts";
import { refusals } from "./core/kernel/refusals.ts";
import { allowTrustedOrigins, logRequests } from "./http/every-request.ts";
import type { HttpEnv } from "./http/exchange.ts";
import { explainFailure } from "./http/failure.ts";

export function createApp(): Hono<HttpEnv> {
  // The default router first tries to make one regular expression of all routes, slowly and in vain.
  const app = new Hono<HttpEnv>({ strict: false, router: new TrieRouter() });
  app.use(logRequests, allowTrustedOrigins);

  mountRoutes(app, ROUTES);

  let document: object | undefined;
  app.get("/openapi.json", (exchange) => {
    document ??= describeApi(ROUTE_GROUPS);
    return exchange.json(document);
  });

  mountCompatibleApis(app, COMPATIBLE_APIS);

  app.notFound(({ env }) => problemResponse(refusals.route_not_found(), env.requestId));
  app.onError((error, { env }) => problemResponse(explainFailure(env.log, error), env.requestId));
  return app;
}
