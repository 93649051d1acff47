// The floor: the least that a Hono Worker can do with D1.
import { Hono } from "hono";
import type { Env } from "../../src/platform/bindings.ts";

const app = new Hono<{ Bindings: Env }>();

app.get("/accounts/:id", async ({ env, req, json }) =>
  json(await env.DB.prepare("select * from accounts where id = ?").bind(req.param("id")).first()),
);

app.put("/accounts/:id", async ({ env, req, json }) => {
  const profile = JSON.stringify(await req.json());
  const write = env.DB.prepare("update accounts set profile = ? where id = ?");
  const { meta } = await write.bind(profile, req.param("id")).run();
  return json({ changed: meta.changes });
});

export default app;
