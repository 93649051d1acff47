import { beforeEach, describe, expect, it, vi } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { ACCEPTED, applicant, CONFIRMED, crowd } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { HOURLY, runCron } from "../support/jobs.ts";
import { useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { googleRoutes, travelEvent } from "./support.ts";

let google: ReturnType<typeof googleRoutes>;

beforeEach(() => {
  google = googleRoutes();
  vi.spyOn(console, "warn").mockImplementation(() => {});
});

const release = (event) => ok(event.organizer.post(`${event.url}/decisions/release`, {}));

describe("amounts", () => {
  it("follow the mode's rate up to the cap, for those who may come", async () => {
    const event = await travelEvent();
    const people = [
      await event.traveller("100 km"),
      await event.traveller("100 km", "bus"),
      await event.traveller("900 km", "train"),
      await event.traveller("Overseas", "plane"),
      await event.traveller("An island"),
      await event.traveller("Gibberish"),
      await event.traveller("70 km", "car", { submittedAt: null }),
      await event.traveller("70 km", "car", { decision: "rejected", releasedDecision: "rejected" }),
      await applicant(event),
    ];
    const reply = await event.allocate();
    expect(reply.usage.trips).toBe(4);
    expect(reply.body).toMatchObject({ allocatedCents: 15_000, unmeasured: 0 });
    const amounts = [1000, 2000, 6000, 6000, 0, 0, undefined, undefined, undefined];
    expect(await event.amountsOf(...people)).toEqual(amounts);
    expect(google.origins).not.toContain("Overseas");
    const modes = google.calls.map(({ text }) => JSON.parse(text).travelMode);
    expect(modes.sort()).toEqual(["DRIVE", "TRANSIT", "TRANSIT"]);
  });

  it("can be by the mile, and for the accepted only", async () => {
    const event = await travelEvent({ travelUnit: "mi" });
    const people = [
      await event.traveller("161 km", "car", ACCEPTED),
      await event.traveller("9 km"),
    ];
    await ok(event.allocate({ acceptedOnly: true }));
    expect(await event.amountsOf(...people)).toEqual([1000, undefined]);
  });

  it("shrink in proportion to what those who are coming leave of the budget", async () => {
    const event = await travelEvent({ travelBudgetCents: 5000 });
    const coming = await event.traveller("400 km", "car", CONFIRMED);
    await ok(event.allocate());
    const others = [await event.traveller("100 km"), await event.traveller("200 km")];
    expect(await ok(event.allocate())).toMatchObject({ heldCents: 4000, dueCents: 3000 });
    expect(await event.amountsOf(coming, ...others)).toEqual([4000, 333, 666]);

    await ok(event.organizer.patch(event.url, { settings: { travelBudgetCents: 4000 } }));
    expect(await outcome(event.allocate())).toBe("409 travel_budget_spent");
    await ok(coming.post(`${event.url}/me/registration/withdraw`, {}));
    await ok(event.allocate());
    expect(await event.amountsOf(coming, ...others)).toEqual([undefined, 1000, 2000]);
  });

  it("stay within the budget when one becomes held during a run", async () => {
    const event = await travelEvent({ travelBudgetCents: 3000 });
    const first = await event.traveller("300 km", "car", { decision: "accepted" });
    await ok(event.allocate());
    const second = await event.traveller("301 km");
    google.before = async () => void (await release(event));
    expect(await outcome(event.allocate())).toBe("409 amounts_changed");
    expect(await event.amountsOf(first, second)).toEqual([3000, undefined]);
  });

  it("can be overridden past the cap, which others make room for, but not past the budget", async () => {
    const event = await travelEvent({ travelBudgetCents: 10_000 });
    const people = [];
    for (const km of [100, 200, 400]) people.push(await event.traveller(`${km} km`));
    await ok(event.allocate());
    const { email } = people[0];
    expect(await ok(event.override(people[0], 7000))).toMatchObject({ held: true, email });
    expect(await event.amountsOf(...people)).toEqual([7000, 1000, 2000]);
    expect(await outcome(event.override(people[1], 3001))).toBe("409 travel_budget_spent");
    await ok(event.allocate());
    expect(await event.list()).toMatchObject({ heldCents: 7000, totalCents: 10_000 });

    await ok(event.organizer.delete(`${event.url}/reimbursements/${people[0].registrationId}`));
    await ok(event.allocate());
    expect(await event.amountsOf(...people)).toEqual([1000, 2000, 4000]);
    const elsewhere = await travelEvent();
    expect(await outcome(elsewhere.override(people[0], 1))).toBe("404 registration_not_found");
  });

  it("shrink with the budget, which cannot go below what is held", async () => {
    const event = await travelEvent();
    const people = [
      await event.traveller("400 km", "car", CONFIRMED),
      await event.traveller("200 km"),
    ];
    await ok(event.allocate());
    const limit = (travelBudgetCents) =>
      outcome(event.organizer.patch(event.url, { settings: { travelBudgetCents } }));
    expect(await limit(3999)).toBe("409 travel_budget_spent");
    expect(await event.amountsOf(...people)).toEqual([4000, 2000]);
    expect(await limit(4500)).toBe("200");
    expect(await event.amountsOf(...people)).toEqual([4000, 500]);
  });

  it("do not come back with a retraction once they have gone to someone else", async () => {
    const event = await travelEvent({ travelBudgetCents: 5000, allowRetraction: true });
    const [unsure, other] = [
      await event.traveller("400 km", "car", ACCEPTED),
      await event.traveller("100 km"),
    ];
    await ok(event.allocate());
    const answer = (attending) => ok(unsure.post(`${event.url}/me/rsvp`, { attending }));
    await answer(false);
    await ok(event.override(other, 900));
    expect(await event.amountsOf(unsure, other)).toEqual([4000, 900]);
    await ok(event.override(other, 5000));
    await answer(true);
    expect(await event.list()).toMatchObject({ totalCents: 5000 });
  });

  it("are shown to an applicant only once their acceptance is released", async () => {
    const event = await travelEvent();
    const hacker = await event.traveller("100 km", "car", { decision: "accepted" });
    await ok(event.allocate());
    const seen = async () => [
      (await ok(hacker.get(`${event.url}/me/reimbursement`))).amountCents,
      (await ok(hacker.get("/api/v1/me/data"))).reimbursements.map((each) => each.amountCents),
    ];
    expect(await seen()).toEqual([null, []]);
    await release(event);
    expect(await seen()).toEqual([1000, [1000]]);
  });
});

describe("distances", () => {
  async function scattered(event, size) {
    await crowd(event, size, { travelMode: "car" });
    await env.DB.prepare(
      "update registrations set answers = json_set(answers, '$.travelOrigin', '10 km, house ' || id) where event_id = ?",
    )
      .bind(event.id)
      .run();
  }

  it("cost one look-up an address for a preview and a run, and last 30 days", async () => {
    const event = await travelEvent();
    await event.traveller("100 km");
    await event.traveller(" 100  KM");
    const preview = await event.preview();
    expect((await event.list()).items).toEqual([]);
    expect(await ok(event.allocate())).toEqual({ ...preview.body, dryRun: false });
    expect(google.origins).toHaveLength(1);

    await ok(event.organizer.patch(event.url, { settings: { travelDestination: "Elsewhere" } }));
    await ok(event.preview());
    expect(google.origins).toHaveLength(2);
    advanceClock(31 * DAY);
    await runCron(HOURLY);
    await ok(event.preview());
    expect(google.origins).toHaveLength(3);
  });

  it("are looked up a thousand a request, and no amount is stored until all are known", async () => {
    const event = await travelEvent();
    await scattered(event, 1030);
    expect(await outcome(event.allocate())).toBe("409 distances_pending");
    expect([google.origins.length, google.calls.length]).toEqual([1000, 21]);
    expect((await event.list()).items).toEqual([]);
    expect(await ok(event.allocate())).toMatchObject({ allocatedCents: 103_000 });
    expect(google.origins).toHaveLength(1030);
  });

  it("that were paid for are kept when Google throttles part of the way", async () => {
    const event = await travelEvent();
    await scattered(event, 60);
    let calls = 0;
    const error = { code: 429, message: "Quota exceeded.", status: "RESOURCE_EXHAUSTED" };
    google.before = () =>
      ++calls === 2 && Response.json({ error }, { status: 429, headers: { "retry-after": "30" } });
    const { status, headers } = await event.allocate();
    expect([status, headers.get("retry-after")]).toEqual([503, "30"]);
    await ok(event.allocate());
    expect(google.origins).toHaveLength(60);
  });

  it("are not taken for zero when Google fails on one address", async () => {
    const event = await travelEvent();
    const unlucky = await event.traveller("Flaky");
    expect(await ok(event.preview())).toMatchObject({ unmeasured: 1, items: [] });
    await ok(event.override(unlucky, 500));
    expect(await ok(event.allocate())).toMatchObject({ unmeasured: 0, heldCents: 500 });
  });

  it("name what is missing or wrong", async () => {
    const nowhere = await travelEvent({ travelDestination: null });
    expect(await outcome(nowhere.preview())).toBe("409 no_travel_destination");
    const event = await travelEvent();
    await event.traveller("100 km");
    useSettings({ GOOGLE_ROUTES_API_KEY: "a-wrong-key" });
    expect((await event.preview()).body.detail).toContain("API key not valid");
    useSettings({ GOOGLE_ROUTES_API_KEY: undefined });
    expect((await event.preview()).body.detail).toBe("GOOGLE_ROUTES_API_KEY is not set.");
  });
});
