import { describe, expect, it } from "vitest";
import { PRESETS } from "../../src/presets/index.ts";
import { toUuid } from "../../src/sdk/uuid.ts";
import { useDiscord } from "../discord/stand-in.ts";
import { changeForm, mine, save, statusOf, submit } from "../support/applying.ts";
import { COMPLETE_ANSWERS, newEvent, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor } from "../support/jobs.ts";
import { importFile } from "../transfer/helpers.ts";
import { apisOf, routesShowing } from "./every-read.ts";
import { AUTH, askToMove, PASSWORD, sessionByLink, unproven } from "./helpers.ts";

const WITHHELD = "403 registration_withheld";
const answers = { ...COMPLETE_ANSWERS, firstName: "Zebulon" };
const everyForm = (fields) => newEvent({ presets: PRESETS.map(({ name }) => name), ...fields });
const recordOf = (event, { id }) => `${event.url}/registrations/${id}`;

async function file(event, email) {
  const filed = await ok(event.organizer.post(`${event.url}/registrations`, { email, answers }));
  await ok(event.organizer.put(`${recordOf(event, filed)}/status`, { status: "confirmed" }));
  return filed;
}

async function confirmSignedIn(who) {
  await ok(who.post(`${AUTH}/verify-email/resend`));
  const token = await linkTokenFor(who.email, "verify-email");
  await ok(who.post(`${AUTH}/verify-email`, { token }));
}

const csv = (email, firstName, lastName = "Example") =>
  `Email,First name,Last name,Phone\n${email},${firstName},${lastName},+1 416 555 0177\n`;
const update = (event, ...row) => importFile(event, csv(...row), { existing: "update" });

describe("a registration that someone else filed", () => {
  it("shows in no reply of any API until the address is confirmed", async () => {
    const event = await everyForm({ admission: "open" });
    const who = await unproven();
    const { id } = await file(event, who.email);
    const { organizer, url } = event;
    await ok(organizer.post(`${url}/teams`, { leaderId: id, name: "Zebulon's" }));
    await ok(
      organizer.post(`${url}/linked-codes`, { person: { registrationId: id }, code: "Zebulon" }),
    );
    await useDiscord({ bot: false }).link(event, who);
    await ok(organizer.patch(`${url}/discord/members/${who.id}`, { suffix: "Zebulon" }));
    const pattern = new RegExp(`Zebulon|${id}|${toUuid(id)}`);
    const showing = () => routesShowing(pattern, who, event, { ...who, registrationId: id });

    expect(await showing()).toEqual([]);
    expect(await statusOf(who, event)).toMatchObject({
      withheld: ["hacker"],
      next: ["verifyEmail"],
    });
    expect(await ok(who.get("/api/v1/me/data"))).toMatchObject({ mail: [], teams: [] });
    expect((await ok(who.get(`${url}/me/discord`))).roles).toEqual([]);

    await confirmSignedIn(who);
    expect(apisOf(await showing())).toEqual(
      expect.arrayContaining(["hackerapi", "hackthe6ix", "lcs", "native"]),
    );
    expect((await ok(who.get(`${url}/me/discord`))).roles).toEqual(["hacker"]);
  });

  it("cannot be changed, answered, ticketed or erased through any API", async () => {
    const event = await everyForm();
    const who = await unproven();
    const filed = await file(event, who.email);
    const { url, organizer } = event;
    const base = `/e/${event.slug}`;
    const history = () => ok(organizer.get(`${recordOf(event, filed)}/history`));
    const before = await history();

    for (const attempt of [
      () => save(who, event, { shirtSize: "S" }),
      () => submit(who, event),
      () => who.post(`${mine(event)}/withdraw`, {}),
      () => who.post(`${url}/me/rsvp`, { attending: false }),
      () => who.post(`${url}/me/team`, {}),
      () => who.get(`${url}/me/ticket`),
      () => who.post("/api/v1/me/erase", { confirmEmail: who.email, password: PASSWORD }),
    ]) {
      expect(await outcome(attempt()), String(attempt)).toBe(WITHHELD);
    }
    const updates = { $set: { shirt_size: "S", registration_status: "not-coming" } };
    await who.post(`${base}/update`, { token: who.token, user_email: who.email, updates });
    for (const attempt of [
      () => who.get(`${base}/api/action/checkInQR`),
      () => who.post(`${base}/api/action/rsvp`, { rsvp: { attending: false } }),
      () => who.post(`${base}/api/action/updateapp`, { submit: false, application: {} }),
      () => who.patch(`${base}/api/hacker/confirmation/${filed.id}`, { confirm: false }),
    ]) {
      expect((await attempt()).status, String(attempt)).toBe(403);
    }
    expect(await history()).toEqual(before);
  });

  const WAYS = {
    staff: (event, email) =>
      ok(event.organizer.post(`${event.url}/registrations`, { email, answers })),
    "a walk-in": (event, email) =>
      ok(event.organizer.post(`${event.url}/walk-ins`, { email, answers })),
    "an import": (event, email) => importFile(event, csv(email, "Zebulon")),
    async "a form without sign-in"(event, email) {
      await ok(changeForm(event, () => ({ withoutSignIn: true }), { key: "mlh" }));
      await ok(stranger.post(`${event.url}/applications`, { email, answers }));
    },
    async "moving it from another address"(event, email) {
      const { id } = await file(event, uniqueEmail());
      const modify = `/e/${event.slug}/registration/v1/modify/${toUuid(id)}`;
      await ok(event.organizer.post(modify, { email }));
    },
  };

  it.each(Object.keys(WAYS))("by %s opens only to whoever proves the address", async (way) => {
    const event = await newEvent({ presets: ["mlh", "los-altos"] });
    const squatter = await unproven();
    await WAYS[way](event, squatter.email);
    expect(await statusOf(squatter, event)).toMatchObject({
      registration: null,
      withheld: ["hacker"],
    });
    const owner = await sessionByLink(squatter.email);
    expect((await statusOf(owner, event)).registration.answers.firstName).toBe("Zebulon");
  });

  it("stays at its address, with its seat, when an unconfirmed account moves away", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const squatter = await unproven();
    const own = await ok(submit(squatter, other));
    const filed = await file(event, squatter.email);
    const token = await askToMove(squatter, uniqueEmail());
    await ok(squatter.post(`${AUTH}/change-email/confirm`, { token }));

    expect(await statusOf(squatter, event)).toMatchObject({ registration: null, withheld: [] });
    const data = await ok(squatter.get("/api/v1/me/data"));
    expect(data.registrations.map(({ id }) => id)).toEqual([own.id]);
    expect(JSON.stringify(data)).not.toContain(event.id);
    await ok(
      squatter.post("/api/v1/me/erase", { confirmEmail: data.account.email, password: PASSWORD }),
    );

    const owner = await sessionByLink(squatter.email);
    expect((await statusOf(owner, event)).registration).toMatchObject({
      id: filed.id,
      status: "confirmed",
      answers: { firstName: "Zebulon" },
    });
  });

  it("moves with an account that has confirmed its address", async () => {
    const event = await newEvent();
    const who = await unproven();
    const { id } = await file(event, who.email);
    await confirmSignedIn(who);
    await ok(
      who.post(`${AUTH}/change-email/confirm`, { token: await askToMove(who, uniqueEmail()) }),
    );
    expect((await statusOf(who, event)).registration.id).toBe(id);
  });
});

describe("an unconfirmed account's own registration", () => {
  it("stays in its reach through staff's edits and a file that is about the same person", async () => {
    const event = await newEvent();
    const who = await unproven();
    const record = recordOf(event, await ok(submit(who, event)));
    await ok(event.organizer.patch(record, { answers: { firstName: "Ad" }, staffNotes: "Keen" }));
    await update(event, who.email, "AD");
    await ok(event.organizer.put(`${record}/status`, { status: "accepted" }));
    await ok(who.post(`${event.url}/me/rsvp`, { attending: true }));
    await ok(who.get(`${event.url}/me/ticket`));
    expect((await statusOf(who, event)).registration.answers.phone).toMatch(/0177$/);
    await ok(who.post("/api/v1/me/erase", { confirmEmail: who.email, password: PASSWORD }));
  });

  it("counts as filed once a file fills in its draft, or gives it another name", async () => {
    const event = await newEvent();
    const [drafted, submitted] = [await unproven(), await unproven()];
    await ok(save(drafted, event, {}));
    await ok(submit(submitted, event));
    for (const who of [drafted, submitted]) {
      await update(event, who.email, "Zebulon");
      expect(await statusOf(who, event)).toMatchObject({
        registration: null,
        withheld: ["hacker"],
      });
    }
  });
});

describe("a ticket", () => {
  async function ticketed() {
    const event = await newEvent();
    const who = await unproven();
    const record = recordOf(event, await ok(submit(who, event)));
    await ok(event.organizer.put(`${record}/status`, { status: "confirmed" }));
    const ticketOf = async (holder) => ({
      scanned: (await ok(holder.get(`${event.url}/me/ticket`))).text,
    });
    const atTheDoor = (path, body) => event.organizer.post(event.url + path, body);
    return { event, who, ticketOf, atTheDoor, copied: await ticketOf(who) };
  }

  it("is replaced when the account changes hands, online and offline", async () => {
    const { event, who, ticketOf, atTheDoor, copied } = await ticketed();
    const digest = async () =>
      (await ok(event.organizer.get(`${event.url}/roster`))).items[0].ticketDigest;
    const before = await digest();
    const fresh = await ticketOf(await sessionByLink(who.email));

    const forged = { scanned: copied.scanned.replace('"}', '.1"}') };
    for (const person of [copied, forged]) {
      for (const path of ["/check-ins", "/attendees/lookup"]) {
        expect(await outcome(atTheDoor(path, { person }))).toBe("400 invalid_ticket");
      }
    }
    const scans = [{ person: copied, nonce: "n", scannedAt: new Date().toISOString() }];
    expect((await ok(atTheDoor("/scans", { scans }))).items).toMatchObject([
      { flag: "invalidTicket" },
    ]);
    expect(await digest()).not.toBe(before);
    expect((await ok(atTheDoor("/check-ins", { person: fresh }))).repeat).toBe(false);
  });

  it("stays good when its holder confirms the address", async () => {
    const { who, atTheDoor, copied } = await ticketed();
    await confirmSignedIn(who);
    expect(await outcome(atTheDoor("/check-ins", { person: copied }))).toBe("200");
  });

  it("that staff printed stays good when its person first signs in", async () => {
    const { organizer, url, ...event } = await newEvent();
    const filed = await file({ organizer, url, ...event }, uniqueEmail());
    const { text } = await ok(organizer.get(`${recordOf({ url }, filed)}/ticket`));
    await sessionByLink(filed.email);
    expect(await outcome(organizer.post(`${url}/check-ins`, { person: { scanned: text } }))).toBe(
      "200",
    );
  });
});
