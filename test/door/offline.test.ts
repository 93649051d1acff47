import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { applicant, crowd } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { openDesk } from "./desk.ts";

const at = (hour) => `2026-01-01T${hour}:00:00.000Z`;

const offline = (nonce, { registrationId }, hour, checkpoint) => ({
  nonce,
  person: { registrationId },
  scannedAt: at(hour),
  checkpoint,
});

describe("offline", () => {
  it("gives a paged roster that verifies tickets and codes but holds no signature", async () => {
    const { event, volunteer, confirmed, ticketOf, link } = await openDesk();
    const hacker = await confirmed();
    await applicant(event, { decision: "accepted", releasedDecision: "waitlisted" });
    await ok(link(hacker, "band-1"));
    const { signature } = JSON.parse(await ticketOf(hacker));
    const first = await volunteer.get(`${event.url}/roster?limit=1`);
    const second = await ok(volunteer.get(`${event.url}/roster?cursor=${first.body.nextCursor}`));
    const ticketDigest = createHash("sha256").update(signature).digest("hex");
    expect(first.body.items).toMatchObject([{ ticketDigest, codes: ["band-1"], admissible: true }]);
    expect(first.text).not.toContain(signature.split(".")[1]);
    expect(second.items).toMatchObject([{ status: "waitlisted", admissible: false }]);
    const admissible = await ok(volunteer.get(`${event.url}/roster?admissibleOnly=true`));
    expect(admissible.items).toHaveLength(1);
  });

  it("keeps one flagged entry, at the device's time, for a cancelled ticket sent twice", async () => {
    const { event, volunteer, confirmed, ticketOf, upload, scans } = await openDesk();
    const cancelled = await confirmed({ rsvp: "no", holdsSeat: false });
    const person = { scanned: await ticketOf(cancelled) };
    const scan = { person, nonce: "n", scannedAt: at(10) };
    const replies = await Promise.all([ok(upload([scan, scan])), ok(upload([scan]))]);
    expect(replies.map(({ recorded }) => recorded).sort()).toEqual([0, 1]);
    expect(await scans("flagged=true")).toMatchObject([
      { registrationId: cancelled.registrationId, flag: "declined", scannedAt: at(10) },
    ]);
    const seen = await ok(volunteer.post(`${event.url}/attendees/lookup`, { person }));
    expect(seen.checkedInAt).toBeNull();
  });

  it("judges an upload in order of time, whatever order it comes in", async () => {
    const { confirmed, checkpoint, checkIn, upload, scans } = await openDesk();
    await checkpoint("lunch");
    const [a, b] = [await confirmed(), await confirmed()];
    const { items } = await ok(
      upload([
        offline("1", a, 13, "lunch"),
        offline("2", a, 12, "lunch"),
        offline("3", a, 11),
        offline("4", a, 10),
        offline("5", b, 12, "lunch"),
        { nonce: "6", scannedAt: at(10), person: { scanned: '{"userID":"x"}' } },
        { nonce: "7", scannedAt: at(10), person: { scanned: "never-linked" } },
      ]),
    );
    const flags = [
      "limitReached",
      null,
      null,
      null,
      "notCheckedIn",
      "invalidTicket",
      "unknownPerson",
    ];
    expect(items.map(({ flag }) => flag)).toEqual(flags);
    expect(await ok(checkIn(a))).toMatchObject({ repeat: true, attendee: { checkedInAt: at(10) } });

    await ok(upload([offline("8", b, 11)]));
    const stillFlagged = (await scans("flagged=true")).map(({ nonce }) => nonce);
    expect(stillFlagged.sort()).toEqual(["1", "6", "7"]);
  });

  it("names an unknown checkpoint and stores nothing", async () => {
    const { confirmed, upload, scans } = await openDesk();
    const hacker = await confirmed();
    const { body } = await upload([offline("1", hacker, 10), offline("2", hacker, 11, "nope")]);
    expect(body.errors).toMatchObject([{ field: "scans.1.checkpoint" }]);
    expect(await scans()).toEqual([]);
  });

  it("takes 500 scans in three trips, reading a bounded number of rows for each", async () => {
    const { event, upload } = await openDesk();
    await crowd(event, 500);
    const { items } = await ok(event.organizer.get(`${event.url}/roster?limit=500`));
    const made = items.map(({ id, email }) => ({
      nonce: id,
      person: { email },
      scannedAt: at(10),
    }));
    const { body, usage } = await upload(made);
    expect([body.recorded, usage.trips]).toEqual([500, 3]);
    expect(usage.read).toBeLessThan(500 * 50);
  });
});
