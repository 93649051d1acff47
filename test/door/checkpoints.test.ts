import { describe, expect, it } from "vitest";
import { applicant, crowd } from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { openDesk } from "./desk.ts";

const INSIDE = { checkedInAt: 1 };

describe("checkpoints", () => {
  it("refuse a meal before check-in with that reason, and pass it after", async () => {
    const { event, confirmed, checkpoint, checkIn, scan, link } = await openDesk();
    await crowd(event, 1000);
    await checkpoint("lunch");
    const hacker = await confirmed();
    await ok(link(hacker, "band-1"));
    const eat = () => scan("lunch", { scanned: "band-1" }, { nonce: "n" });
    expect(await outcome(eat())).toBe("409 not_checked_in");
    await ok(checkIn(hacker));
    const { body, usage } = await eat();
    expect(body).toMatchObject({ scan: { count: 1 }, attendee: { scanCounts: { lunch: 1 } } });
    expect(usage.trips).toBe(2);
    expect(usage.read).toBeLessThan(200);
  });

  it("store one scan per nonce under parallel requests, and answer each alike", async () => {
    const { confirmed, checkpoint, scan, scans } = await openDesk();
    await checkpoint("snack", { limitPerPerson: null });
    const hacker = await confirmed(INSIDE);
    const tries = Array.from({ length: 10 }, () => ok(scan("snack", hacker, { nonce: "n" })));
    const replies = await Promise.all(tries);
    expect(new Set(replies.map((reply) => JSON.stringify(reply))).size).toBe(1);
    expect(await scans()).toHaveLength(1);
    await checkpoint("lunch");
    expect(await outcome(scan("lunch", hacker, { nonce: "n" }))).toBe("409 nonce_reused");
  });

  it("hold the limit under parallel requests, unless it is passed on purpose", async () => {
    const { event, volunteer, confirmed, checkpoint, scan, scans } = await openDesk();
    const { id } = await checkpoint("dinner", { limitPerPerson: 2 });
    const hacker = await confirmed(INSIDE);
    const rush = Array.from({ length: 8 }, () => scan("dinner", hacker));
    expect(await tally(rush)).toEqual({ 200: 2, "409 scan_limit_reached": 6 });
    const third = await ok(scan(id, hacker, { pastLimit: true }));
    expect(third).toMatchObject({ repeat: true, scan: { count: 3, flag: null } });

    for (const made of (await scans("checkpoint=dinner")).slice(0, 2)) {
      await ok(volunteer.delete(`${event.url}/scans/${made.id}`));
    }
    expect((await ok(scan("dinner", hacker))).scan.count).toBe(2);
  });

  it("are made on first use only by a scan that passes", async () => {
    const { event, volunteer, confirmed, scan } = await openDesk();
    const listed = async () => (await ok(volunteer.get(`${event.url}/checkpoints`))).items;
    const hacker = await confirmed(INSIDE);
    const create = { createIfMissing: true };
    expect(await outcome(scan("tea", hacker))).toBe("404 checkpoint_not_found");
    expect(await outcome(scan("tea", await confirmed(), create))).toBe("409 not_checked_in");
    expect(await listed()).toEqual([]);
    const both = [scan("tea", hacker, create), scan("tea", hacker, create)];
    expect(await tally(both)).toEqual({ 200: 1, "409 scan_limit_reached": 1 });
    expect(await listed()).toMatchObject([{ key: "tea", name: "tea" }]);
  });

  it("can do without check-in, and without a place", async () => {
    const { event, confirmed, checkpoint, scan } = await openDesk();
    await checkpoint("bus", { needsCheckIn: false });
    await checkpoint("info", { needsCheckIn: false, needsAdmission: false });
    const hopeful = await applicant(event);
    expect(await outcome(scan("bus", await confirmed()))).toBe("200");
    expect(await outcome(scan("bus", hopeful))).toBe("409 not_admissible");
    expect(await outcome(scan("info", hopeful))).toBe("200");
  });

  it("keep a meeting's earliest entry and last reported exit in one scan", async () => {
    const { confirmed, checkpoint, move, scans } = await openDesk();
    await checkpoint("talk");
    const hacker = await confirmed(INSIDE);
    const at = (hour) => `2026-01-01T${hour}:00:00.000Z`;
    const report = (direction, hour) => ok(move("talk", hacker, { direction, movedAt: at(hour) }));
    expect(await report("exit", 15)).toMatchObject({ enteredAt: null, exitedAt: at(15) });
    for (const hour of [12, 11, 13]) await report("enter", hour);
    await report("exit", 14);
    expect(await scans()).toMatchObject([{ enteredAt: at(11), exitedAt: at(14) }]);
    const outside = move("talk", await confirmed(), { direction: "enter" });
    expect(await outcome(outside)).toBe("409 not_checked_in");
  });

  it("can be changed, and take their scans with them only on request", async () => {
    const { event, confirmed, checkpoint, scan, scans } = await openDesk();
    const { organizer } = event;
    await checkpoint("lunch");
    const url = `${event.url}/checkpoints/${(await checkpoint("dinner")).id}`;
    expect(await outcome(organizer.patch(url, { key: "lunch" }))).toBe("409 checkpoint_key_taken");
    await ok(organizer.patch(url, { key: "supper", description: "Soup" }));
    expect(await ok(organizer.get(url))).toMatchObject({ name: "dinner", description: "Soup" });
    await ok(scan("supper", await confirmed(INSIDE)));
    expect(await outcome(organizer.delete(url))).toBe("409 checkpoint_has_scans");
    await ok(organizer.delete(`${url}?withScans=true`));
    expect(await scans()).toEqual([]);
  });
});
