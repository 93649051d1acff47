import { unzlibSync } from "fflate";
import jsQR from "jsqr";
import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { applicant, CONFIRMED, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import { openDesk } from "./desk.ts";

/** Reads the QR code in a one-bit palette PNG whose rows are unfiltered. */
function decodePng(bytes) {
  const png = Buffer.from(bytes);
  const chunks = {};
  for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12) {
    chunks[png.toString("ascii", at + 4, at + 8)] = png.subarray(
      at + 8,
      at + 8 + png.readUInt32BE(at),
    );
  }
  expect(Object.keys(chunks)).toEqual(["IHDR", "PLTE", "IDAT", "IEND"]);
  const size = chunks.IHDR.readUInt32BE(0);
  const rows = unzlibSync(chunks.IDAT);
  const pixels = new Uint8ClampedArray(size * size * 4).fill(255);
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const bit = (rows[y * (rows.length / size) + 1 + (x >> 3)] >> (7 - (x & 7))) & 1;
      pixels.set(chunks.PLTE.subarray(bit * 3, bit * 3 + 3), (y * size + x) * 4);
    }
  }
  return jsQR(pixels, size, size, { inversionAttempts: "dontInvert" }).data;
}

describe("tickets", () => {
  it("are QR codes that another decoder reads and the door accepts", async () => {
    const { event, confirmed, checkIn, ticketOf } = await openDesk();
    const hacker = await confirmed();
    const { bytes, headers, usage } = await hacker.get(`${event.url}/me/ticket.png`);
    expect([headers.get("content-type"), usage.trips]).toEqual(["image/png", 1]);
    const scanned = decodePng(bytes);
    expect(scanned).toBe(await ticketOf(hacker));
    expect(JSON.parse(scanned)).toMatchObject({ userID: hacker.id, userType: "User" });
    expect((await ok(checkIn({ scanned }))).attendee.id).toBe(hacker.registrationId);

    const svg = await hacker.get(`${event.url}/me/ticket.svg`);
    expect(svg.headers.get("content-type")).toBe("image/svg+xml");
    expect(svg.text).toMatch(/^<svg .*fill="white".*<path /s);
  });

  it("name a guest by their registration, and staff alone can fetch another's", async () => {
    const { event, volunteer, checkIn } = await openDesk();
    const { registrationId } = await applicant(event, { kind: "guest", form: "guest" });
    const url = `${event.url}/registrations/${registrationId}/ticket`;
    const { text } = await ok(event.organizer.get(url));
    expect(JSON.parse(text)).toMatchObject({ userID: registrationId, userType: "ExternalUser" });
    expect(decodePng((await event.organizer.get(`${url}.png`)).bytes)).toBe(text);
    expect((await event.organizer.get(`${url}.svg`)).text).toMatch(/^<svg .*<path /s);
    expect(await outcome(checkIn({ scanned: text }))).toBe("200");
    expect(await outcome(volunteer.get(url))).toBe("403 forbidden");
    expect(await outcome((await person()).get(`${event.url}/me/ticket`))).toBe(
      "409 not_registered",
    );
  });

  it("load with the status before, during and after the event, unchanged by a decision", async () => {
    const { event, ticketOf } = await openDesk({
      startsAt: fromNow(HOUR),
      endsAt: fromNow(3 * HOUR),
    });
    const hacker = await applicant(event);
    const statusNow = async () => (await ok(hacker.get(`${event.url}/me`))).registration.status;
    expect(await statusNow()).toBe("submitted");
    const before = await ticketOf(hacker);
    const reject = "update registrations set decision = 'rejected' where id = ?";
    await env.DB.prepare(reject).bind(hacker.registrationId).run();
    for (const _ of ["during", "after"]) {
      advanceClock(2 * HOUR);
      expect(await ticketOf(hacker)).toBe(before);
      expect(await outcome(hacker.get(`${event.url}/me/ticket.png`))).toBe("200");
      expect(await statusNow()).toBe("submitted");
    }
  });

  it("are refused when unsigned, altered or for another event", async () => {
    const [here, there] = [await openDesk(), await openDesk()];
    const [a, b] = [await here.confirmed(), await here.confirmed()];
    const { signature, ...unsigned } = JSON.parse(await here.ticketOf(a));
    const bad = [
      JSON.stringify(unsigned),
      JSON.stringify({ ...unsigned, signature, userID: b.id }),
      JSON.stringify({
        ...unsigned,
        signature: signature.replace(a.registrationId, b.registrationId),
      }),
      (await here.ticketOf(a)).slice(0, -5),
      await there.ticketOf(await applicant(there.event, { who: a, ...CONFIRMED })),
    ];
    for (const scanned of bad) {
      expect(await outcome(here.checkIn({ scanned }))).toBe("400 invalid_ticket");
    }
    expect(await here.scans()).toEqual([]);
  });
});
