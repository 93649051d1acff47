import { beforeEach, describe, expect, it, vi } from "vitest";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import { applicant, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { useSettings } from "../support/settings.ts";
import { slack } from "./stand-ins.ts";

beforeEach(() => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
});

describe("announcements", () => {
  const said = (ts, text, subtype) => ({ type: "message", user: "U0ONE", ts, text, subtype });
  const C0NEWS = [
    said(
      "1900000300.000100",
      "<!here> Pizza &amp; tea in <#C0FOOD|food>: <https://example.com|menu>",
    ),
    said("1900000200.000100", "<@U0TWO> has joined the channel", "channel_join"),
    said("1900000100.000200", "Welcome"),
    said("1900000100.000100", "Welcome"),
  ];
  const withChannel = (slackChannelId = "C0NEWS") => newEvent({ settings: { slackChannelId } });
  const read = (event, who = stranger, query = "") =>
    ok(who.get(`${event.url}/announcements${query}`));
  const texts = ({ items }) => items.map(({ text }) => text);

  it("are posted, corrected and deleted by the event's own staff", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const { id } = await ok(event.organizer.post(`${event.url}/announcements`, { text: "Lnch" }));
    const path = `/announcements/${id}`;
    await ok(event.organizer.patch(event.url + path, { text: "Lunch" }));
    expect(await outcome(other.organizer.delete(other.url + path))).toBe(
      "404 announcement_not_found",
    );
    expect(texts(await read(event))).toEqual(["Lunch"]);
    await ok(event.organizer.delete(event.url + path));
    expect(texts(await read(event))).toEqual([]);
  });

  it("take in every page of a Slack channel, newest first, without its notices", async () => {
    setClock(1900000250_000);
    slack({ channels: { C0NEWS } });
    const event = await withChannel();
    await ok(event.organizer.post(`${event.url}/announcements`, { text: "Own" }));
    const pizza = "@here Pizza & tea in #food: menu (https://example.com)";
    expect(texts(await read(event))).toEqual([pizza, "Own", "Welcome", "Welcome"]);
    expect(texts(await read(event, stranger, "?limit=2"))).toEqual([pizza, "Own"]);
  });

  it("are served stale, and Slack is left alone for as long as it asks", async () => {
    const service = slack({ channels: { C0NEWS } });
    const event = await withChannel();
    await read(event);
    service.failure = () => new Response(null, { status: 429, headers: { "retry-after": "300" } });
    advanceClock(2 * MINUTE);
    await read(event);
    service.failure = undefined;
    advanceClock(4 * MINUTE);
    const stale = await read(event);
    expect([stale.items.length, stale.feed.state]).toEqual([3, "stale"]);
    advanceClock(MINUTE);
    expect((await read(event)).feed.state).toBe("fresh");
  });

  it("show staff a failure that Slack hid in a 200", async () => {
    slack({});
    const event = await withChannel("C0NONE");
    expect((await read(event, event.organizer)).feed).toMatchObject({
      state: "unavailable",
      problem: expect.stringContaining("channel_not_found"),
    });
  });
});

describe("a link to a conversation", () => {
  const users = { U0ONE: "active", U0TWO: "active", U0OFF: "user_disabled" };
  const member = (event, slackId) => applicant(event, { answers: slackId && { slackId } });
  const open = (event, who, body) => who.post(`${event.url}/me/slack-conversations`, body);

  it("joins two people of the event, named by address or registration", async () => {
    const { calls } = slack({ users });
    const event = await newEvent();
    const [one, two] = [await member(event, "U0ONE"), await member(event, "U0TWO")];
    const url = "https://app.slack.com/client/T0TEAM/G0PAIR";
    expect(await ok(open(event, one, { email: two.email.toUpperCase() }))).toEqual({ url });
    expect(await ok(open(event, one, { registrationId: two.registrationId }))).toEqual({ url });
    expect(JSON.parse(calls[0].text)).toEqual({ users: "U0ONE,U0TWO" });
  });

  it("says why it cannot be made", async () => {
    slack({ users });
    const event = await newEvent();
    const one = await member(event, "U0ONE");
    const to = async (other) => open(event, one, { email: (await other).email });
    expect(await outcome(open(event, await person(), { email: one.email }))).toMatch(
      /not_registered/,
    );
    expect(await outcome(to(member(await newEvent(), "U0TWO")))).toBe("404 registration_not_found");
    expect(await outcome(to(member(event)))).toBe("409 slack_id_missing");
    expect(await outcome(to(member(event, "U0TWO,U0OFF")))).toBe("409 slack_id_missing");
    expect((await to(member(event, "U0OFF"))).body).toMatchObject({
      code: "slack_id_refused",
      errors: [{ code: "user_disabled" }],
    });
    const two = await member(event, "U0TWO");
    useSettings({ SLACK_BOT_TOKEN: "a-revoked-token" });
    expect((await to(two)).body).toMatchObject({
      code: "service_unavailable",
      detail: expect.stringContaining("invalid_auth"),
    });
    useSettings({ SLACK_TEAM_ID: undefined });
    expect((await to(two)).body.detail).toBe("SLACK_TEAM_ID is not set.");
  });

  it("is throttled, misses included", async () => {
    const event = await newEvent();
    const one = await member(event, "U0ONE");
    const tries = Array.from({ length: 22 }, () => open(event, one, { email: "no@example.com" }));
    expect(await tally(tries)).toEqual({ "404 registration_not_found": 20, "429 throttled": 2 });
  });
});
