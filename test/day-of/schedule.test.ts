import { beforeEach, describe, expect, it, vi } from "vitest";
import { MINUTE } from "../../src/platform/time.ts";
import { faults } from "../support/applying.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import { newEvent } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { useSettings } from "../support/settings.ts";
import { standIn, UNREACHABLE } from "../support/stand-ins.ts";
import { googleCalendar } from "./stand-ins.ts";

const CALENDAR = "en.hack#day@group.calendar.google.com";
const at = (hour) => `2030-03-02T${hour}:00:00.000Z`;
const entry = (id, from, to, more = {}) => ({
  id,
  summary: id,
  start: { dateTime: `2030-03-02T${from}:00:00-05:00` },
  end: { dateTime: `2030-03-02T${to}:00:00-05:00` },
  ...more,
});
const ENTRIES = [
  { id: "day", summary: "day", start: { date: "2030-03-02" }, end: { date: "2030-03-03" } },
  entry("breakfast", "06", "07"),
  { id: "gone", status: "cancelled" },
  entry("talk", "13", "14", {
    description: '<b>Slides</b> &amp; notes:<br><a href="https://example.com/s">here</a>',
    attendees: [{ email: "speaker@example.com" }],
  }),
];

const withCalendar = (googleCalendarId = CALENDAR, timeZone = "America/Toronto") =>
  newEvent({ timeZone, settings: { googleCalendarId } });
const schedule = (event, who = stranger) => ok(who.get(`${event.url}/schedule`));
const add = (event, item) => event.organizer.post(`${event.url}/schedule`, item);
const titles = ({ items }) => items.map(({ title }) => title);

beforeEach(() => {
  setClock(at(15));
  vi.spyOn(console, "warn").mockImplementation(() => {});
});

describe("a schedule kept in Hackdesk", () => {
  it("is edited by staff and read by anyone, in order", async () => {
    const event = await newEvent();
    const late = await ok(add(event, { title: "Dinner", startsAt: at(22), endsAt: at(23) }));
    const early = await ok(add(event, { title: "Doors", startsAt: at(13) }));
    await ok(event.organizer.patch(`${event.url}/schedule/${late.id}`, { location: "Atrium" }));
    const reply = await stranger.get(`${event.url}/schedule`);
    expect(reply.body).toMatchObject({
      items: [
        { title: "Doors", endsAt: null },
        { location: "Atrium", endsAt: at(23) },
      ],
      feed: { state: "off" },
    });
    expect(reply.usage.trips).toBe(2);
    expect(titles(await ok(stranger.get(`${event.url}/schedule?upcoming=true`)))).toEqual([
      "Dinner",
    ]);
    await ok(event.organizer.delete(`${event.url}/schedule/${early.id}`));
    expect(titles(await schedule(event))).toEqual(["Dinner"]);
  });

  it("refuses an end before the start, and another event's item", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const item = { title: "Talk", startsAt: at(16), endsAt: at(17) };
    expect(await faults(add(event, { ...item, endsAt: at(15) }))).toEqual({ endsAt: "too_small" });
    const { id } = await ok(add(event, item));
    const moved = event.organizer.patch(`${event.url}/schedule/${id}`, { startsAt: at(18) });
    expect(await faults(moved)).toEqual({ endsAt: "too_small" });
    expect(await outcome(other.organizer.delete(`${other.url}/schedule/${id}`))).toBe(
      "404 schedule_item_not_found",
    );
    expect((await schedule(event)).items).toMatchObject([item]);
  });
});

describe("a Google calendar", () => {
  it("is read page by page and merged in, as text and without its people", async () => {
    googleCalendar({ [CALENDAR]: ENTRIES });
    const event = await withCalendar();
    await ok(add(event, { title: "own", startsAt: at(16) }));
    const { body, text } = await stranger.get(`${event.url}/schedule`);
    expect(titles(body)).toEqual(["day", "breakfast", "own", "talk"]);
    expect(body.items[0]).toMatchObject({ source: "google", allDay: true, startsAt: at("05") });
    expect(body.items[3].description).toBe("Slides & notes:\nhere (https://example.com/s)");
    expect(text).not.toContain("speaker@");
  });

  it("is asked once a minute, however many read it", async () => {
    const { calls } = googleCalendar({ [CALENDAR]: ENTRIES });
    const event = await withCalendar();
    await schedule(event);
    const callsPerRead = calls.length;
    await schedule(event);
    expect(calls).toHaveLength(callsPerRead);
    advanceClock(MINUTE);
    const crowd = await Promise.all(Array.from({ length: 20 }, () => schedule(event)));
    expect(crowd.map(({ items }) => items.length)).toEqual(Array(20).fill(3));
    expect(calls).toHaveLength(2 * callsPerRead);
  });

  it("is served stale while Google fails, and fresh once it is back", async () => {
    const google = googleCalendar({ [CALENDAR]: ENTRIES });
    const event = await withCalendar();
    await schedule(event);
    const error = { code: 403, message: "Slow down", errors: [{ reason: "rateLimitExceeded" }] };
    google.failure = () => Response.json({ error }, { status: 403 });
    advanceClock(MINUTE);
    const stale = await schedule(event);
    expect(stale.items).toHaveLength(3);
    expect(stale.feed).toEqual({ state: "stale", fetchedAt: at(15) });
    const asked = google.calls.length;
    expect((await schedule(event, event.organizer)).feed.problem).toContain("403: Slow down");
    expect(google.calls).toHaveLength(asked);
    google.failure = undefined;
    advanceClock(MINUTE);
    expect((await schedule(event)).feed.state).toBe("fresh");
  });

  it("tells staff what is wrong, but not the key, and the rest works", async () => {
    googleCalendar({});
    const feedOf = async (event) => (await schedule(event, event.organizer)).feed;
    expect((await feedOf(await withCalendar())).problem).toContain("404");
    useSettings({ GOOGLE_CALENDAR_API_KEY: "a-wrong-key" });
    expect((await feedOf(await withCalendar())).problem).toContain("API key [hidden] not valid");
    useSettings({ GOOGLE_CALENDAR_API_KEY: undefined });
    const event = await withCalendar();
    await ok(add(event, { title: "own", startsAt: at(16) }));
    expect(await schedule(event, event.organizer)).toMatchObject({
      items: [{ title: "own" }],
      feed: { state: "notConfigured", problem: "GOOGLE_CALENDAR_API_KEY is not set." },
    });
  });
});

describe("the iCalendar feed", () => {
  it("holds both sources, with users' text kept as text", async () => {
    googleCalendar({ [CALENDAR]: ENTRIES });
    const event = await withCalendar(CALENDAR, "Asia/Tokyo");
    const title = "Tea, cake;\rEND:VEVENT\r\nX";
    const { id } = await ok(add(event, { title, startsAt: at(16) }));
    const { text, headers } = await stranger.get(`${event.url}/schedule.ics`);
    expect(headers.get("content-type")).toBe("text/calendar; charset=utf-8");
    const lines = text.replaceAll("\r\n ", "").split(/\r\n|\r|\n/);
    expect(lines.filter((line) => line === "END:VEVENT")).toHaveLength(4);
    expect(lines).toEqual(
      expect.arrayContaining([
        `UID:${id}@${event.id}.hackdesk`,
        "SUMMARY:Tea\\, cake\\;\\nEND:VEVENT\\nX",
        "DTSTART:20300302T160000Z",
        "DTSTART;VALUE=DATE:20300302",
        "DTEND;VALUE=DATE:20300303",
      ]),
    );
  });

  it.each(["Hall A\n4 Elm Street", "Hall A,\r\n4 Elm Street", "Hall A \r\r  4 Elm Street\n"])(
    "puts the place %j on one line",
    async (location) => {
      const event = await newEvent();
      await ok(add(event, { title: "Lunch", location, startsAt: at(16) }));
      const { text } = await stranger.get(`${event.url}/schedule.ics`);
      expect(text.split("\r\n")).toContain("LOCATION:Hall A\\, 4 Elm Street");
    },
  );

  it("fails rather than look empty when Google is down and there is no copy", async () => {
    googleCalendar({});
    const calls = standIn("www.googleapis.com", UNREACHABLE);
    const event = await withCalendar();
    expect((await schedule(event)).feed.state).toBe("unavailable");
    expect(await outcome(stranger.get(`${event.url}/schedule.ics`))).toBe(
      "503 service_unavailable",
    );
    expect(calls).toHaveLength(1);
  });
});
