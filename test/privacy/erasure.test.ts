import { describe, expect, it } from "vitest";
import { apiTokens } from "../../src/core/features/access/tables.ts";
import { hashPassword } from "../../src/core/features/accounts/passwords.ts";
import { optOutStep } from "../../src/core/features/mail/opt-outs.ts";
import { idempotencyKeys } from "../../src/core/kernel/idempotency/tables.ts";
import { mailRegistrantsStep } from "../../src/core/model/notify/mail.ts";
import { askGuardianAgainStep } from "../../src/core/model/registrations/guardian-mail.ts";
import { inEvent } from "../../src/core/model/registrations/lookup.ts";
import { contextOf, counts, find, idsOf, term } from "../search/support.ts";
import { applicant, CONFIRMED, newEvent, person, system, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { allTables } from "../support/storage.ts";
import { env } from "../support/workerd.ts";
import { PERSONAL_TABLES } from "./filled-person.ts";
import { tablesHolding, teamOf, WAITLISTED } from "./support.ts";

const eraseSelf = (who, rest) => who.post("/api/v1/me/erase", { confirmEmail: who.email, ...rest });

describe("erasing an account", () => {
  it("has an eraser for every table that refers to a person", async () => {
    const refersToPeople =
      /`(\w*email|recipient|\w*(account|registration)_id)`|REFERENCES `(accounts|registrations)`/;
    const personal = (await allTables()).filter(({ sql }) => refersToPeople.test(sql));
    expect(personal.length).toBeGreaterThan(10);
    expect(
      personal.map(({ name }) => name).filter((name) => !PERSONAL_TABLES.includes(name)),
    ).toEqual([]);
  });

  it("leaves the person's address and name in no table, file or session", async () => {
    const [event, earlier] = [
      await newEvent({ seats: 1, settings: { refillWaitlist: true } }),
      await newEvent(),
    ];
    const [email, name, guardian] = ["wilhelmina@example.com", "Quixotry", "elder@example.com"];
    const password = "a long made-up password";
    const who = await person({
      email,
      role: "mentor",
      event,
      username: name,
      profile: { lastName: name },
      passwordHash: hashPassword(password),
    });
    const key = `resumes/${who.id}`;
    await env.FILES.put(key, "%PDF");
    const facts = {
      who,
      answers: { firstName: name, guardianEmail: guardian },
      extras: { nickname: name },
      staffNotes: `Met ${name}`,
      checkInNotes: [name],
      files: { resume: { key, name: `${name}.pdf`, size: 4, uploadedAt: 1 } },
    };
    const leaving = await applicant(event, { ...facts, ...CONFIRMED });
    await applicant(earlier, { ...facts, deletedAt: 1 });
    const waiting = await applicant(event, WAITLISTED);
    await teamOf(event, leaving, waiting);
    await ok(stranger.post("/api/v1/auth/login", { email, password }));
    await ok(stranger.post(`${earlier.url}/subscribers`, { email }));
    const filter = term("email", "eq", email.toUpperCase());
    await ok(event.organizer.put(`${event.url}/saved-filters/one`, { filter }));
    const ctx = await contextOf(event.organizer, event);
    const { db, now } = ctx;
    await db.batch([
      askGuardianAgainStep(ctx, { id: leaving.registrationId, email }, guardian),
      mailRegistrantsStep(ctx, inEvent(event), "submitted"),
      optOutStep(ctx, { email, eventId: event.id }),
      db
        .insert(apiTokens)
        .values({ id: who.id, hash: who.id, accountId: who.id, name, roles: [], createdAt: now }),
      db.insert(idempotencyKeys).values({
        activeAt: 0,
        accountId: event.organizer.id,
        key: "k",
        fingerprint: "f",
        requestId: "r",
        reply: `["${email}"]`,
        createdAt: now,
      }),
    ]);
    await jobsSettled();
    const traces = [email, name, guardian];
    expect(await tablesHolding(...traces)).toEqual([
      ...["accounts", "api_tokens", "idempotency_keys", "jobs", "links", "local_mailbox"],
      ...["mail_opt_outs", "registration_history", "registrations", "saved_filters", "subscribers"],
    ]);
    const sessions = async () => (await env.KV.list({ prefix: `session:${who.id}` })).keys.length;
    expect(await sessions()).toBe(1);

    expect((await eraseSelf(who)).body.errors[0].field).toBe("password");
    expect((await eraseSelf(who, { password: "a guess" })).body.code).toBe("wrong_password");
    const erased = await eraseSelf(who, { password });
    expect([erased.status, erased.usage.trips]).toEqual([204, 3]);
    await jobsSettled();

    expect(await tablesHolding(...traces)).toEqual([]);
    const saved = await ok(event.organizer.get(`${event.url}/saved-filters/one`));
    expect(saved.filter).toEqual(term("email", "eq", "nobody@erased.invalid"));
    expect([await env.FILES.head(key), await sessions()]).toEqual([null, 0]);
    expect(await outcome(who.get("/api/v1/me"))).toBe("401 token_revoked");
    const { items } = await ok(counts(event.organizer, event, { by: ["status", "team.isLeader"] }));
    expect(items.map(({ values }) => Object.values(values))).toEqual([
      ["accepted", true],
      ["withdrawn", null],
    ]);
    const nobody = await ok(
      event.organizer.get(`${event.url}/registrations/${leaving.registrationId}`),
    );
    expect([nobody.answers, nobody.email]).toEqual([
      {},
      expect.stringMatching(/@erased\.invalid$/),
    ]);
    expect(await tablesHolding(waiting.email)).toContain("local_mailbox");
  });

  it("sends no mail to what is left", async () => {
    const event = await newEvent();
    const [gone, staying] = [await applicant(event), await applicant(event)];
    await ok(eraseSelf(gone));
    const ctx = system();
    await ctx.db.batch([mailRegistrantsStep(ctx, inEvent(event), "submitted")]);
    await jobsSettled();
    expect(await tablesHolding("@erased.invalid")).not.toContain("local_mailbox");
    expect(await tablesHolding(staying.email)).toContain("local_mailbox");
    expect(await find(event.organizer, event, term("erasedAt", "exists", true))).toEqual(
      idsOf([gone]),
    );
  });

  it("needs the address again, and for another's account a deployment's admin", async () => {
    const event = await newEvent();
    const target = await applicant(event);
    const url = `/api/v1/accounts/${target.id}/erase`;
    const body = { confirmEmail: target.email.toUpperCase() };
    const [admin, eventAdmin] = [await theAdmin(), await person({ role: "admin", event })];

    expect(await outcome(eraseSelf(target, { confirmEmail: "x" }))).toBe("400 invalid_input");
    expect(await outcome(eventAdmin.post(url, body))).toBe("403 forbidden");
    expect(await outcome(admin.post(url, { confirmEmail: admin.email }))).toBe("400 invalid_input");
    await ok(admin.post(url, body));
    expect(await tablesHolding(target.email)).toEqual([]);
    expect(await outcome(admin.post(url, body))).toBe("404 account_not_found");
  });

  it("never takes the last admin", async () => {
    const admin = await theAdmin();
    await ok(eraseSelf(await person({ role: "admin" })));
    expect(await outcome(eraseSelf(admin))).toBe("409 last_admin");
  });
});

describe("downloading one's data", () => {
  it("covers every event, and nothing that staff keep from the applicant", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const who = await applicant(event);
    await applicant(other, { who, ...CONFIRMED });
    const mate = await applicant(event);
    await teamOf(event, who, mate);
    await ok(stranger.post(`${other.url}/subscribers`, { email: who.email }));
    const edit = (set) =>
      ok(event.organizer.patch(`${event.url}/registrations/${who.registrationId}`, set));
    await edit({ answers: { major: "Botany" } });

    const { body, text, usage } = await who.get("/api/v1/me/data");
    expect(usage.trips).toBe(4);
    expect(body).toMatchObject({
      account: { email: who.email },
      teams: [{ eventId: event.id }],
      subscriptions: [{ eventId: other.id }],
    });
    const at = ({ id }) => body.registrations.find((each) => each.event.id === id);
    expect(at(event).history.map(({ action }) => action)).toEqual(["created", "edited"]);
    expect([at(event).answers.major, at(other).status]).toEqual(["Botany", "confirmed"]);
    expect(text).not.toContain(mate.email);

    await edit({ staffNotes: "Unsure" });
    await ok(
      event.organizer.put(`${event.url}/registrations/${who.registrationId}/decision`, {
        decision: "rejected",
      }),
    );
    expect(await ok(who.get("/api/v1/me/data"))).toEqual(body);
  });
});
