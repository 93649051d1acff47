// What bulk work is held against: the same bindings, and none of Hackdesk.
import { Hono } from "hono";
import type { Env } from "../../../src/platform/bindings.ts";

const ROWS_PER_PAGE = 2000;

/** What a list has to show of a registration: no search copy, and no column that only staff's tools use. */
const PAGE = `select r.id, account_id, email, kind, form, r.created_at, edited_at, submitted_at,
    withdrawn_at, decision, released_decision, released_at, rsvp, rsvp_at, seat_guaranteed,
    checked_in_at, team_id, guardian_consented_at, staff_notes, files, answers, extras
  from registrations as r cross join accounts on accounts.id = account_id
  where event_id = (select id from events where slug = ?) and r.id > ? and r.deleted_at is null
  order by r.id limit ${ROWS_PER_PAGE}`;

const app = new Hono<{ Bindings: Env }>();

/** The floor: every registration of the event, as one JSON list. */
app.get("/rows/:event", ({ env, req }) => {
  const encoder = new TextEncoder();
  let after = "";
  const body = new ReadableStream({
    async pull(controller) {
      const page = env.DB.prepare(PAGE).bind(req.param("event"), after);
      const { results } = await page.all<{ id: string }>();
      const rows = JSON.stringify(results).slice(1, -1);
      const isLast = results.length < ROWS_PER_PAGE;
      const opening = after === "" ? "[" : rows && ",";
      controller.enqueue(encoder.encode(opening + rows + (isLast ? "]" : "")));
      after = results.at(-1)?.id ?? after;
      if (isLast) controller.close();
    },
  });
  return new Response(body, { headers: { "Content-Type": "application/json" } });
});

/** Stores a file under each key, which repeats that key for `size` bytes. */
app.post("/files", async ({ env, req }) => {
  const { keys, size } = await req.json<{ keys: string[]; size: number }>();
  for (const key of keys) await env.FILES.put(key, Buffer.alloc(size, key));
  return new Response(null, { status: 204 });
});

export default app;
