import { Hono } from "hono";
import { beforeAll, describe, expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { fromNow } from "../../support/clock.ts";
import { CONFIRMED, person, uniqueEmail } from "../../support/fixtures.ts";
import { ok, send, stranger, tally } from "../../support/http.ts";
import { useSettings } from "../../support/settings.ts";
import { standIn, UNREACHABLE } from "../../support/stand-ins.ts";
import { lcsEvent, said } from "./support.ts";

let [lcs, volunteer] = [];
beforeAll(async () => {
  lcs = await lcsEvent();
  volunteer = await lcs.volunteer();
});

const answering = (body) => new Hono().all("*", (c) => c.json(body));

describe("the door", () => {
  const attend = (qr, event, again) =>
    lcs.call("/attend-event", volunteer, { auth_email: volunteer.email, qr, event, again });

  it("links a code to one person, and counts attendance by code or address", async () => {
    const [who, other] = [await lcs.hacker(), await lcs.hacker()];
    const link = (by, target) => said(lcs.call("/link-qr", by, { qr_code: "band-1", ...target }));
    expect(await link(who, { email: who.email })).toBe("403 permission denied");
    expect(await link(volunteer, { email: uniqueEmail() })).toBe("404 user not found");
    expect(await link(volunteer, { email: who.email })).toBe("200 success");
    expect(await link(volunteer, { link_email: other.email })).toContain("400");

    const first = await attend("band-1", "lunch");
    const attended = { email: who.email, new_count: 1 };
    expect([first.body, first.usage.trips]).toEqual([
      { statusCode: 200, body: attended, ...attended },
      2,
    ]);
    expect(await said(attend(who.email, "lunch"))).toBe("402 user already checked into event");
    expect((await ok(attend(who.email.toUpperCase(), "lunch", true))).new_count).toBe(2);
    expect(await said(attend("band-2", "lunch"))).toBe("404 user not found");
    expect(await lcs.own(who)).toMatchObject({ qrcode: ["band-1"], day_of: { lunch: 2 } });
  });

  it("lets one of many parallel scans through", async () => {
    const { email } = await lcs.hacker(CONFIRMED);
    for (const event of ["dinner", "checkIn"]) {
      expect(await tally(Array.from({ length: 6 }, () => attend(email, event)))).toEqual({
        200: 1,
        402: 5,
      });
    }
    expect((await lcs.user({ email })).registration_status).toBe("checked-in");
    expect(await said(attend((await lcs.hacker()).email, "checkIn"))).toBe(
      "403 Their application has no decision yet.",
    );
  });
});

it.each(["/resume", "/waiver"])("%s gives URLs that need no credential", async (path) => {
  const who = await person();
  const { upload, download, ...reply } = await ok(lcs.call(path, who));
  expect(reply).toEqual({
    statusCode: 200,
    exists: false,
    body: { upload, download, exists: false },
  });
  const pdf = "%PDF-1.4\nmade up\n%%EOF";
  await ok(send("PUT", upload, { raw: pdf, headers: { "content-type": "application/pdf" } }));
  expect((await stranger.get(download)).text).toBe(pdf);
  expect((await ok(lcs.call(path, who))).exists).toBe(true);
});

describe("feeds", () => {
  const feed = ({ base }, path) => stranger.get(base + path);
  const withSources = () =>
    lcsEvent({ settings: { googleCalendarId: "cal", slackChannelId: "C123" } });

  it("say why they have nothing", async () => {
    expect(await said(feed(lcs, "/dayof-slack"))).toBe("400 No messages found.");
    const event = await withSources();
    expect(await said(feed(event, "/dayof-events"))).toBe(
      "400 Please interactively generate client secret file.",
    );
    useSettings({ GOOGLE_CALENDAR_API_KEY: "key", SLACK_BOT_TOKEN: "token" });
    standIn("www.googleapis.com", UNREACHABLE);
    standIn("slack.com", answering({ ok: false, error: "not_in_channel" }));
    expect(await said(feed(event, "/dayof-events"))).toBe("400 Unable to get events.");
    expect(await said(feed(event, "/dayof-slack"))).toBe("400 Unable to retrieve messages");
  });

  it("give Google's and Slack's shapes, for Hackdesk's own items too", async () => {
    useSettings({ GOOGLE_CALENDAR_API_KEY: "key", SLACK_BOT_TOKEN: "token" });
    const event = await withSources();
    const entry = {
      id: "g",
      summary: "Demos",
      start: { dateTime: fromNow(2 * HOUR) },
      end: { dateTime: fromNow(3 * HOUR) },
    };
    const messages = ["200.2", "100.1"].map((ts) => ({ type: "message", text: "Same words", ts }));
    standIn("www.googleapis.com", answering({ items: [entry] }));
    const calls = standIn(
      "slack.com",
      answering({ ok: true, messages: [...messages, { ...messages[0], subtype: "channel_join" }] }),
    );
    const startsAt = fromNow(HOUR);
    await ok(event.organizer.post(`${event.url}/schedule`, { title: "Lunch", startsAt }));
    await ok(event.organizer.post(`${event.url}/announcements`, { text: "Welcome" }));

    expect((await ok(feed(event, "/dayof-events"))).body).toMatchObject([
      { summary: "Lunch", start: { dateTime: startsAt } },
      entry,
    ]);
    expect((await ok(feed(event, "/dayof-events?num_events=1"))).body).toHaveLength(1);
    expect((await ok(feed(event, "/dayof-slack"))).body).toMatchObject([
      { text: "Welcome", ts: expect.any(String) },
      ...messages,
    ]);
    expect((await ok(feed(event, "/dayof-slack?num_messages=2"))).body).toHaveLength(2);
    expect(calls).toHaveLength(1);
  });
});

it("opens a Slack conversation, or says why not", async () => {
  const [who, other] = [
    await lcs.hacker({ answers: { slackId: "U111" } }),
    await lcs.hacker({ answers: { slackId: "U222" } }),
  ];
  const dm = (more) =>
    lcs.call("/slack-dm", who, { email: who.email, other_email: other.email, ...more });
  useSettings({ SLACK_BOT_TOKEN: undefined });
  expect(await said(dm())).toBe("503 Slack API token not configured");
  useSettings({ SLACK_BOT_TOKEN: "token", SLACK_TEAM_ID: "T1" });
  expect(await said(dm({ email: uniqueEmail() }))).toBe("403 User Not Found");
  expect(await said(dm({ token: "junk" }))).toBe("403 Token invalid");
  expect(await said(dm({ other_email: uniqueEmail() }))).toBe(
    "403 Other user not found within LCS",
  );
  expect(await said(dm({ other_email: (await lcs.hacker()).email }))).toBe(
    "403 Slack ID not present within LCS for the given user(s)",
  );
  for (const [slack, answer] of [
    [UNREACHABLE, "503 Encountered a Slack API error"],
    [
      answering({ ok: false, error: "user_disabled" }),
      "403 There was an error with the user id's provided: user_disabled",
    ],
    [
      answering({ ok: false, error: "missing_scope" }),
      "503 Encountered a slack API error: missing_scope",
    ],
  ]) {
    standIn("slack.com", slack);
    expect(await said(dm())).toBe(answer);
  }
  standIn("slack.com", answering({ ok: true, channel: { id: "D9" } }));
  const link = { slack_dm_link: "https://app.slack.com/client/T1/D9" };
  expect(await ok(dm())).toEqual({ statusCode: 200, body: link, ...link });
});

it("works out reimbursements, and shows one only to the accepted", async () => {
  const event = await lcsEvent({
    settings: { travelDestination: "The venue", travelBudgetCents: 8200 },
  });
  const [driver, flyer] = [await event.hacker(), await event.hacker()];
  await ok(
    event.set(driver, driver, { travelling_from: { formatted_addr: "Neartown", mode: "car" } }),
  );
  await ok(
    event.set(flyer, flyer, {
      "travelling_from.formatted_addr": "Fartown",
      "travelling_from.mode": "plane",
    }),
  );
  const reimburse = (who = event.director) => event.call("/reimburse", who);
  expect(await said(reimburse(driver))).toContain("403");
  expect(await said(reimburse())).toContain("512");

  useSettings({ GOOGLE_ROUTES_API_KEY: "key" });
  standIn(
    "routes.googleapis.com",
    answering([
      {
        originIndex: 0,
        destinationIndex: 0,
        status: {},
        condition: "ROUTE_EXISTS",
        distanceMeters: 160_934,
      },
    ]),
  );
  expect(await ok(reimburse())).toMatchObject({ statusCode: 200, mongo_result: 2, total: 82 });
  expect((await event.user(driver)).travelling_from.reimbursement).toBe(22);
  expect((await event.own(driver)).travelling_from).not.toHaveProperty("reimbursement");
  for (const who of [driver, flyer])
    await ok(event.set(event.director, who, { registration_status: "confirmation" }));
  expect((await event.own(driver)).travelling_from.reimbursement).toBe(22);
  expect(await said(reimburse())).toBe("512 budget allocated fully!");
  await ok(event.set(event.director, driver, { "travelling_from.reimbursement": 10.5 }));
  expect((await event.own(driver)).travelling_from.reimbursement).toBe(10.5);
});
