import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/core/kernel/throttle/limits.ts";
import { newEvent, person, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, send, stranger, tally } from "../support/http.ts";
import { mailTo } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";

const subscribe = (event, email, options) =>
  stranger.post(`${event.url}/subscribers`, { email }, options);
const listed = async (event) =>
  (await ok(event.organizer.get(`${event.url}/subscribers`))).items.map(({ email }) => email);

describe("the interest list", () => {
  it("answers a repeat as it does the first, and welcomes an address once", async () => {
    const event = await newEvent();
    const email = uniqueEmail();
    const spellings = [email, ` ${email.toUpperCase()} `, ...Array(6).fill(email)];
    expect(await tally(spellings.map((each) => subscribe(event, each)))).toEqual({ 204: 8 });
    expect(await listed(event)).toEqual([email]);
    expect(await mailTo(email)).toHaveLength(1);
    expect((await subscribe(event, "nobody")).body.errors[0].field).toBe("email");
  });

  it("unsubscribes in one click, which neither a GET nor a stranger undoes", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const email = uniqueEmail();
    await ok(subscribe(event, email));
    const [{ text }] = await mailTo(email);
    await ok(subscribe(other, email));
    const url = `/api/v1/unsubscribe?token=${/unsubscribe#token=([\w.-]+)/.exec(text)[1]}`;

    await stranger.get(url);
    expect(await listed(event)).toEqual([email]);
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    await ok(send("POST", url, { raw: "List-Unsubscribe=One-Click", headers }));
    expect(await outcome(subscribe(event, email))).toBe("204");
    expect([await listed(event), await listed(other)]).toEqual([[], [email]]);
  });

  it("is paged for staff, who can take an address off", async () => {
    const event = await newEvent();
    for (let count = 0; count < 3; count++) await ok(subscribe(event, uniqueEmail()));
    const url = `${event.url}/subscribers`;
    const first = await ok(event.organizer.get(`${url}?limit=2`));
    const rest = await ok(event.organizer.get(`${url}?cursor=${first.nextCursor}`));
    expect([first.total, first.items.length, rest.items.length]).toEqual([3, 2, 1]);
    expect(await outcome((await person()).get(url))).toBe("403 forbidden");

    const elsewhere = await newEvent();
    const misdirected = elsewhere.organizer.delete(
      `${elsewhere.url}/subscribers/${rest.items[0].id}`,
    );
    expect(await outcome(misdirected)).toBe("404 subscriber_not_found");
    await ok(event.organizer.delete(`${url}/${rest.items[0].id}`));
    expect(await listed(event)).toEqual(first.items.map(({ email }) => email));
  });

  it("throttles an IP address", async () => {
    const event = await newEvent();
    await ok(subscribe(event, uniqueEmail()));
    const { name, most } = LIMITS.subscriptionsFromIp;
    await env.DB.prepare("update throttles set count = ? where key like ?")
      .bind(most, `${name}:%`)
      .run();
    expect(await outcome(subscribe(event, uniqueEmail()))).toBe("429 throttled");
    const headers = { "cf-connecting-ip": "192.0.2.7" };
    expect(await outcome(subscribe(event, uniqueEmail(), { headers }))).toBe("204");
  });
});
