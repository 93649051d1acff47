import { Hono } from "hono";
import { useSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";

const CALENDAR_KEY = "made-up-calendar-key";
const SLACK_TOKEN = "made-up-slack-token";

/** Setting `failure` makes every call answer with it. */
function failable(service) {
  return new Hono().use(async (_, next) => service.failure?.() ?? next());
}

/** Its first page is empty, and the others hold two entries. */
export function googleCalendar(calendars) {
  useSettings({ GOOGLE_CALENDAR_API_KEY: CALENDAR_KEY });
  const service = {};
  const app = failable(service).get("/calendar/v3/calendars/:id/events", (c) => {
    const refuse = (code, reason, message) =>
      c.json({ error: { code, message, errors: [{ reason }] } }, code);
    const { key, singleEvents, orderBy, timeMin, pageToken } = c.req.query();
    if (key !== CALENDAR_KEY) return refuse(400, "badRequest", `API key ${key} not valid.`);
    if (orderBy && singleEvents !== "true") return refuse(400, "badRequest", "Bad ordering.");
    const entries = calendars[c.req.param("id")]?.filter(
      ({ end }) => !end || Date.parse(end.dateTime ?? end.date) > Date.parse(timeMin),
    );
    if (!entries) return refuse(404, "notFound", "Not Found");
    if (!pageToken) return c.json({ items: [], nextPageToken: "0" });
    const next = Number(pageToken) + 2;
    const nextPageToken = next < entries.length ? String(next) : undefined;
    return c.json({ items: entries.slice(next - 2, next), nextPageToken });
  });
  return Object.assign(service, { calls: standIn("www.googleapis.com", app) });
}

/** Its pages hold two messages, whatever the limit, and its failures come as a 200. */
export function slack({ channels = {}, users = {} }) {
  useSettings({ SLACK_BOT_TOKEN: SLACK_TOKEN, SLACK_TEAM_ID: "T0TEAM" });
  const service = {};
  const app = failable(service)
    .use(async (c, next) =>
      c.req.header("authorization") === `Bearer ${SLACK_TOKEN}`
        ? next()
        : c.json({ ok: false, error: "invalid_auth" }),
    )
    .get("/api/conversations.history", (c) => {
      const messages = channels[c.req.query("channel")];
      if (!messages) return c.json({ ok: false, error: "channel_not_found" });
      const next = Number(c.req.query("cursor") ?? 0) + 2;
      const has_more = next < messages.length;
      const response_metadata = { next_cursor: has_more ? String(next) : "" };
      return c.json({
        ok: true,
        messages: messages.slice(next - 2, next),
        has_more,
        response_metadata,
      });
    })
    .post("/api/conversations.open", async (c) => {
      const states = (await c.req.json()).users
        .split(",")
        .map((id) => users[id] ?? "user_not_found");
      const error = states.find((state) => state !== "active");
      return c.json(error ? { ok: false, error } : { ok: true, channel: { id: "G0PAIR" } });
    });
  return Object.assign(service, { calls: standIn("slack.com", app) });
}
