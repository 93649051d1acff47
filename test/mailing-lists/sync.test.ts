import { eq } from "drizzle-orm";
import { afterEach, describe, expect, it, vi } from "vitest";
import { changeRegistrationsStep } from "../../src/core/model/registrations/change.ts";
import { registrations } from "../../src/core/model/registrations/tables.ts";
import { HOUR } from "../../src/platform/time.ts";
import { useMailtrain } from "../mail/providers.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  crowd,
  newEvent,
  system,
  theAdmin,
} from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { HOURLY, jobsSettled, mailTo, runCron } from "../support/jobs.ts";
import { restoreSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";

const hasStatus = (value) => ({ field: "status", op: "eq", value });

async function addList(event, name, { filter = hasStatus(name), ...list } = {}) {
  const admin = await theAdmin();
  await ok(admin.put(`${event.url}/saved-filters/${name}`, { filter }));
  await ok(admin.put(`${event.url}/mailing-lists/${name}`, { savedFilter: name, ...list }));
  await jobsSettled();
}

async function localMembers(event, name) {
  await jobsSettled();
  const lists = await ok(stranger.get("/dev/lists"));
  return lists.find((list) => list.event === event.slug && list.name === name).members;
}

async function change({ registrationId }, set) {
  const ctx = system();
  const scope = eq(registrations.id, registrationId);
  await ctx.db.batch([changeRegistrationsStep(ctx, { action: "edited", scope, set })]);
  await jobsSettled();
}

const sync = async (event, body) =>
  (await ok(event.organizer.post(`${event.url}/mailing-lists/sync`, body))).items;

/** An event whose list `accepted` is kept at a stand-in for Mailtrain, in `rows`. */
async function atMailtrain(rows = []) {
  const [event, mailtrain] = [await newEvent(), useMailtrain()];
  mailtrain.lists.set(event.slug, rows);
  await addList(event, "accepted", { remoteId: event.slug });
  return { event, mailtrain, rows };
}

afterEach(async () => {
  await env.DB.exec("update mailing_lists set remote_id = null");
  restoreSettings();
});

describe("mailing lists", () => {
  it("cost an event that has none no job", async () => {
    const event = await newEvent();
    await addList(event, "submitted");
    await ok(event.organizer.delete(`${event.url}/mailing-lists/submitted`));
    await applicant(event);
    const count =
      "select count(*) as n from jobs where kind = 'registration.changed' and event_id = ?";
    expect(await env.DB.prepare(count).bind(event.id).first("n")).toBe(0);
  });

  it("follow a decision only once it is released", async () => {
    const event = await newEvent({ rsvpDeadlineAt: "2099-01-01T12:00:00Z" });
    await addList(event, "submitted");
    await addList(event, "accepted", {
      fields: { MERGE_BY: "{{ firstName }}: {{ rsvpDeadline }}" },
    });
    const { email, registrationId } = await applicant(event);
    await ok(
      event.organizer.put(`${event.url}/registrations/${registrationId}/decision`, {
        decision: "accepted",
      }),
    );
    expect(await localMembers(event, "submitted")).toMatchObject([{ email }]);
    expect(await localMembers(event, "accepted")).toEqual([]);

    await ok(event.organizer.post(`${event.url}/decisions/release`));
    expect(await localMembers(event, "submitted")).toEqual([]);
    expect(await localMembers(event, "accepted")).toEqual([
      { email, fields: { MERGE_BY: "Ada: Thursday, January 1, 2099 at 12:00 PM UTC" } },
    ]);
  });

  it("refuse a filter on unreleased decisions, even one that is edited in later", async () => {
    const event = await newEvent();
    await addList(event, "accepted");
    await applicant(event, { decision: "accepted" });
    await jobsSettled();
    const filter = { field: "decision", op: "eq", value: "accepted" };
    await ok(event.organizer.put(`${event.url}/saved-filters/accepted`, { filter }));
    const saving = event.organizer.put(`${event.url}/mailing-lists/other`, {
      savedFilter: "accepted",
    });
    expect(await outcome(saving)).toBe("400 audience_unreleased");
    expect(await outcome(event.organizer.post(`${event.url}/mailing-lists/sync`))).toBe(
      "400 audience_unreleased",
    );
    expect(await localMembers(event, "accepted")).toEqual([]);
    await ok(event.organizer.delete(`${event.url}/mailing-lists/accepted`));
  });

  it("keep their saved filter from being deleted", async () => {
    const event = await newEvent();
    await addList(event, "accepted");
    const deleting = () => outcome(event.organizer.delete(`${event.url}/saved-filters/accepted`));
    expect(await deleting()).toBe("409 saved_filter_in_use");
    await ok(event.organizer.delete(`${event.url}/mailing-lists/accepted`));
    expect(await deleting()).toBe("204");
  });

  it("lose the deleted, the unsubscribed, and by cron those whose offer ran out", async () => {
    const event = await newEvent({ rsvpDeadlineAt: fromNow(HOUR) });
    await addList(event, "accepted");
    const [deleted, leaver, late] = await applicants(event, 3, () => ACCEPTED);
    await ok(
      event.organizer.post(`${event.url}/mail/sends`, {
        template: "rsvp-reminder",
        savedFilter: "accepted",
      }),
    );
    const [, token] = /unsubscribe#token=(\S+)/.exec((await mailTo(leaver.email))[0].text);
    await ok(stranger.post("/api/v1/unsubscribe", { token }));
    await change(deleted, { deletedAt: Date.now() });
    expect(await localMembers(event, "accepted")).toMatchObject([{ email: late.email }]);

    advanceClock(2 * HOUR);
    await Promise.all([runCron(HOURLY), runCron(HOURLY)]);
    expect(await localMembers(event, "accepted")).toEqual([]);
  });
});

describe("mailing lists at Mailtrain", () => {
  it("make no call for a change that does not concern them", async () => {
    const { event, mailtrain, rows } = await atMailtrain();
    const who = await applicant(event, ACCEPTED);
    await jobsSettled();
    expect(rows).toMatchObject([{ email: who.email, MERGE_FIRST_NAME: "ada" }]);
    const calls = mailtrain.calls.length;
    await change(who, { staffNotes: "Keen." });
    expect(mailtrain.calls).toHaveLength(calls);
  });

  it("sync one person without reading the rest of the event", async () => {
    const { event } = await atMailtrain();
    const { email } = await applicant(event, ACCEPTED);
    await crowd(event, 500);
    const { usage } = await event.organizer.post(`${event.url}/mailing-lists/sync`, { email });
    expect(usage.read).toBeLessThan(100);
  });

  it("never resubscribe someone who left", async () => {
    const { event, rows } = await atMailtrain();
    const who = await applicant(event, ACCEPTED);
    await jobsSettled();
    rows[0].status = 2;
    await change(who, { rsvp: "no" });
    await sync(event);
    await change(who, { rsvp: null });
    await sync(event, { force: true });
    expect(rows).toMatchObject([{ email: who.email, status: 2 }]);
  });

  it("lose someone whose address Hackdesk no longer has", async () => {
    const { event, rows } = await atMailtrain();
    const who = await applicant(event, ACCEPTED);
    await jobsSettled();
    await env.DB.prepare("update accounts set email = id where id = ?").bind(who.id).run();
    await change(who, { deletedAt: Date.now() });
    expect(rows).toEqual([]);
  });

  it("lose someone who erases their account", async () => {
    const { event, rows } = await atMailtrain();
    const [leaver, other] = await applicants(event, 2, () => ACCEPTED);
    await jobsSettled();
    expect(rows).toHaveLength(2);
    await ok(leaver.post("/api/v1/me/erase", { confirmEmail: leaver.email }));
    await jobsSettled();
    expect(rows).toMatchObject([{ email: other.email }]);
  });

  it("are read whole when their rows hold many merge fields", async () => {
    const { event, rows } = await atMailtrain();
    const left = { email: null, status: 2, MERGE_LINKS: "x".repeat(1100) };
    rows.push(...Array(10_000).fill(left), { email: "stray@example.com", status: 1 });
    expect(await sync(event)).toMatchObject([{ deleted: ["stray@example.com"] }]);
  });

  it("report what a sync adds and deletes, for one address or for all, past the first page", async () => {
    const { event, rows } = await atMailtrain();
    const [first, second] = await applicants(event, 2, () => ACCEPTED);
    await jobsSettled();
    const purged = Array.from({ length: 10_000 }, () => ({ email: null, status: 2 }));
    rows.splice(0, 2, ...purged, { email: "Stray@example.com", status: 1 });
    expect(await sync(event, { email: first.email })).toMatchObject([
      { added: [first.email], deleted: [] },
    ]);
    expect(await sync(event, { lists: ["accepted"] })).toEqual([
      {
        name: "accepted",
        added: [second.email],
        deleted: ["Stray@example.com"],
        updated: 0,
        queued: 0,
      },
    ]);
    expect(await sync(event, { force: true })).toMatchObject([{ added: [], updated: 2 }]);
    const unknown = event.organizer.post(`${event.url}/mailing-lists/sync`, { lists: ["other"] });
    expect(await outcome(unknown)).toBe("404 mailing_list_not_found");
  });

  it("leave to the queue what one request cannot do", async () => {
    const { event, rows } = await atMailtrain();
    await ok(event.organizer.put(`${event.url}/saved-filters/accepted`, { filter: { and: [] } }));
    await crowd(event, 520);
    rows.push(
      ...Array.from({ length: 210 }, (_, n) => ({ email: `stray-${n}@example.com`, status: 1 })),
    );
    expect(await sync(event)).toMatchObject([{ queued: 530 }]);
    await jobsSettled();
    expect(rows.filter(({ email }) => email.startsWith("crowd-"))).toHaveLength(520);
    expect(rows).toHaveLength(520);
  });

  it("catch up after an outage, which fails only a sync that was asked for", async () => {
    vi.spyOn(console, "error").mockImplementation(() => {});
    const { event, mailtrain, rows } = await atMailtrain();
    mailtrain.trouble = () => Response.json({ error: "Down", data: [] }, { status: 500 });
    await applicant(event, ACCEPTED);
    expect(await outcome(event.organizer.post(`${event.url}/mailing-lists/sync`))).toBe(
      "503 service_unavailable",
    );
    await jobsSettled();
    mailtrain.trouble = () => undefined;
    advanceClock(HOUR);
    await jobsSettled();
    expect(rows).toHaveLength(1);
  });

  it("are verified with a marker, which the next sync removes", async () => {
    const { event, mailtrain, rows } = await atMailtrain();
    const verify = () => event.organizer.post(`${event.url}/mailing-lists/verify`);
    const [{ marker }] = (await ok(verify())).items;
    expect(rows).toMatchObject([
      { email: marker, MERGE_FIRST_NAME: "~merge_first_name goes here~" },
    ]);
    expect(await sync(event)).toMatchObject([{ deleted: [marker] }]);
    mailtrain.lists.clear();
    expect((await verify()).body.detail).toContain("no such list");
  });

  it("are aimed only by a deployment's staff, and never two at one", async () => {
    const { event } = await atMailtrain();
    const aim = (who, name, remoteId) =>
      outcome(who.put(`${event.url}/mailing-lists/${name}`, { savedFilter: "accepted", remoteId }));
    expect(await aim(event.organizer, "accepted", "newsletter")).toBe("403 forbidden");
    expect(await aim(event.organizer, "accepted", event.slug)).toBe("200");
    expect(await aim(await theAdmin(), "second", event.slug)).toBe("409 mailing_list_taken");
    await jobsSettled();
  });
});

it("lists an event's mailing lists with their filters", async () => {
  const event = await newEvent();
  await addList(event, "accepted");
  const { items } = await ok(event.organizer.get(`${event.url}/mailing-lists`));
  expect(items).toMatchObject([{ name: "accepted", savedFilter: "accepted" }]);
});
