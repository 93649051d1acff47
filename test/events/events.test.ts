import { describe, expect, it } from "vitest";
import { atEvent } from "../../src/core/kernel/context.ts";
import { loadEvents } from "../../src/core/model/events/lookup.ts";
import { createEvent } from "../../src/core/workflows/events/manage.ts";
import { addPreset } from "../../src/core/workflows/forms/manage.ts";
import { HOUR } from "../../src/platform/time.ts";
import { mlh } from "../../src/presets/mlh.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { ACCEPTED, applicants, newEvent, person, system, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";

describe("events", () => {
  it("has one current event, which only a deployment-wide role can move", async () => {
    const first = await newEvent({ current: true });
    const second = await newEvent();
    const currentSlug = async () => (await ok(stranger.get("/api/v1/events/current"))).slug;
    expect(await currentSlug()).toBe(first.slug);

    const refused = second.organizer.patch(second.url, { current: true });
    expect(await outcome(refused)).toBe("403 forbidden");
    await ok((await theAdmin()).patch(second.url, { current: true }));
    expect(await currentSlug()).toBe(second.slug);
  });

  it("refuses a slug that is taken", async () => {
    const { slug } = await newEvent();
    const again = (await theAdmin()).post("/api/v1/events", { slug, name: "Again" });
    expect(await outcome(again)).toBe("409 slug_taken");
  });

  it("names every bad field", async () => {
    const fields = { slug: "No Spaces", timeZone: "Mars/Olympus", colour: "red" };
    const { body } = await (await theAdmin()).post("/api/v1/events", fields);
    expect(body.errors.map(({ field }) => field).sort()).toEqual([
      "colour",
      "name",
      "slug",
      "timeZone",
    ]);
  });

  it("refuses an end before the start", async () => {
    const event = await newEvent({ startsAt: fromNow(2 * HOUR) });
    const { body } = await event.organizer.patch(event.url, { endsAt: fromNow(HOUR) });
    expect(body.errors).toMatchObject([{ field: "endsAt" }]);
  });

  it("merges settings and shows them to staff alone", async () => {
    const event = await newEvent({ settings: { blindReview: true } });
    const changed = await ok(event.organizer.patch(event.url, { settings: { offerHours: 6 } }));
    expect(changed.settings).toMatchObject({ blindReview: true, offerHours: 6 });
    const seen = await ok(stranger.get(event.url));
    expect(seen).not.toHaveProperty("settings");
    expect(seen.prizeTracks).toEqual([]);
    expect(seen).not.toHaveProperty("seatsTaken");
  });

  it("hides the brief until the start", async () => {
    const event = await newEvent({ brief: "Build a boat", startsAt: fromNow(HOUR) });
    expect(await ok(stranger.get(event.url))).not.toHaveProperty("brief");
    advanceClock(HOUR);
    expect((await ok(stranger.get(event.url))).brief).toBe("Build a boat");
  });

  it("shows a hidden event only to those who work there", async () => {
    const event = await newEvent({ hidden: true });
    const isListedFor = async (caller) =>
      (await ok(caller.get("/api/v1/events?limit=500"))).items.some(({ id }) => id === event.id);
    const outsider = await person();
    expect(await outcome(outsider.get(event.url))).toBe("404 event_not_found");
    expect(await isListedFor(outsider)).toBe(false);
    expect(await isListedFor(await person({ role: "volunteer", event }))).toBe(true);
  });

  it("deletes an event softly, and restores it", async () => {
    const event = await newEvent();
    const slugsFor = async (caller, query = "") =>
      (await ok(caller.get(`/api/v1/events?limit=500${query}`))).items.map(({ slug }) => slug);
    await ok(event.organizer.delete(event.url));
    expect(await outcome(stranger.get(event.url))).toBe("404 event_not_found");
    expect(await slugsFor(event.organizer)).not.toContain(event.slug);
    expect(await slugsFor(event.organizer, "&deleted=only")).toEqual([event.slug]);
    expect(await slugsFor(event.organizer, "&deleted=include")).toEqual([
      ...(await slugsFor(event.organizer)),
      event.slug,
    ]);
    expect(await slugsFor(await person({ role: "judge", event }), "&deleted=only")).toEqual([]);
    expect(await outcome(event.organizer.delete(event.url))).toBe("409 event_already_deleted");

    await ok(event.organizer.post(`${event.url}/restore`));
    expect(await slugsFor(stranger)).toContain(event.slug);
  });

  it("keeps an organizer's rights to their own event", async () => {
    const [mine, theirs] = [await newEvent(), await newEvent()];
    expect(await outcome(mine.organizer.patch(theirs.url, { name: "Mine" }))).toBe("403 forbidden");
  });

  it("cannot have fewer seats than are taken", async () => {
    const event = await newEvent({ seats: 3 });
    await applicants(event, 2, () => ACCEPTED);
    expect(await outcome(event.organizer.patch(event.url, { seats: 1 }))).toBe("409 seats_in_use");
    expect(await ok(event.organizer.patch(event.url, { seats: 2 }))).toMatchObject({
      seatsTaken: 2,
    });
  });

  it("pages the list by cursor", async () => {
    await Promise.all([newEvent(), newEvent(), newEvent()]);
    const whole = await ok(stranger.get("/api/v1/events?limit=500"));
    const paged = [];
    for (let cursor = ""; cursor !== null; ) {
      const page = await ok(stranger.get(`/api/v1/events?limit=2${cursor && `&cursor=${cursor}`}`));
      paged.push(...page.items);
      cursor = page.nextCursor;
    }
    expect(paged).toEqual(whole.items);
  });
});

it("keeps the start before the end when two edits cross", async () => {
  const { organizer, url } = await newEvent();
  const edits = [{ startsAt: "2031-02-01T00:00:00Z" }, { endsAt: "2031-01-01T00:00:00Z" }];
  const outcomes = await Promise.all(edits.map((edit) => outcome(organizer.patch(url, edit))));
  expect(outcomes.sort()).toEqual(["200", "400 invalid_input"]);
});

it("lets the earlier of two presets win, and takes all that it lacks from a later one", async () => {
  const preset = (name, ...templates) => ({
    name,
    forms: [{ ...mlh.forms[0], name }],
    templates: Object.fromEntries(templates.map((key) => [key, { subject: name, body: "Hi" }])),
  });
  const ctx = system();
  await createEvent(ctx, { slug: "mixed", name: "Mixed" }, [
    preset("A", "one"),
    preset("B", "one"),
  ]);
  const [event] = await loadEvents(ctx, ["mixed"]);
  await addPreset(atEvent(ctx, event), preset("C", "one", "two"));

  const read = async (path) => ok((await theAdmin()).get(`/api/v1/events/mixed/${path}`));
  expect((await read("forms/mlh")).name).toBe("A");
  expect((await read("mail/templates/one")).content.subject).toBe("A");
  expect((await read("mail/templates/two")).content.subject).toBe("C");
});

it("lists the presets, each of which makes an event", async () => {
  const { items } = await ok(stranger.get("/api/v1/presets"));
  const presets = items.map(({ name }) => name);
  expect(presets).toEqual(expect.arrayContaining(["mlh", "lcs"]));
  const event = await newEvent({ presets });
  const { items: forms } = await ok(event.organizer.get(`${event.url}/forms`));
  expect(forms.map(({ key }) => key)).toEqual(expect.arrayContaining(["mlh", "lcs"]));
});
