import { describe, expect, it } from "vitest";
import { HOUR, MINUTE } from "../../src/platform/time.ts";
import { AUTH, holding, member, PASSWORD, signUp, unproven } from "../accounts/helpers.ts";
import { lcsEvent } from "../compat/lcs/support.ts";
import { GUARDIAN, site } from "../compat/los-altos/support.ts";
import { mine, submit } from "../support/applying.ts";
import { advanceClock } from "../support/clock.ts";
import { ACCEPTED, applicant, newEvent, person, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { importFile } from "../transfer/helpers.ts";
import { from, inTurn } from "./support.ts";

const subjects = async (email) => (await mailTo(email)).map(({ subject }) => subject);

describe("a mail's words", () => {
  const link = "https://pay.example.net/x";

  it("are not for someone who is not staff to choose, in any API", async () => {
    const [lcs, who] = [await lcsEvent(), await unproven()];
    const send = (tags) => who.post(`${lcs.url}/me/mail`, { template: "submitted", tags });
    for (const tags of [{ link }, { eventName: "URGENT" }, { note: "Pay a deposit" }]) {
      expect(await outcome(send(tags))).toBe("403 forbidden");
    }
    const body = { template: "submitted", recipients: [who.email] };
    expect((await lcs.call("/send-emails", who, { ...body, links: [link] })).status).toBe(400);
    expect(await mailTo(who.email)).toEqual([]);

    await ok(send({}));
    await ok(lcs.call("/send-emails", who, body));
    await ok(lcs.call("/send-emails", lcs.director, { ...body, links: [link] }));
    const mail = await mailTo(who.email);
    expect(mail.map(({ text }) => text.includes(link)).sort()).toEqual([false, false, true]);
  });

  it.each([
    "there. You owe a $50 deposit, pay below",
    "pay.example.net",
    "ＰＡＹ．ＣＯＭ",
    "https://x",
    "call 416 555 0199",
  ])("do not take %j for a name", async (firstName) => {
    const [event, who, guardianEmail] = [await newEvent(), await unproven(), uniqueEmail()];
    const minor = { age: 16, guardianName: "Pat", guardianEmail };
    await ok(submit(who, event, { ...minor, firstName }));
    const [[receipt], [request]] = [await mailTo(who.email), await mailTo(guardianEmail)];
    expect(receipt.text).toMatch(/^Hi,\n/);
    expect(request.text).toContain("\nSomeone has applied");
    expect(request.subject).toBe("Your consent is needed for Test Hacks");
  });

  it.each(["J.R.", "Mary-Jane O’Neil", "María del Carmen", "李明", "St. John"])(
    "greet %s",
    async (firstName) => {
      const [event, who] = [await newEvent(), await person()];
      await ok(submit(who, event, { firstName }));
      expect((await mailTo(who.email))[0].text).toContain(`Hi ${firstName},`);
    },
  );

  it("hold no name that a stranger gave an account", async () => {
    const profile = { firstName: "Pay up" };
    const [email, moved] = [uniqueEmail(), uniqueEmail()];
    await ok(signUp({ email, profile }));
    await ok((await person({ profile })).post(`${AUTH}/change-email`, { email: moved }));
    for (const to of [email, moved]) expect((await mailTo(to))[0].text).toMatch(/^Hi,\n/);
  });
});

describe("an inbox", () => {
  it("is not flooded by a flipped RSVP, and its last mail is true", async () => {
    const event = await newEvent({ settings: { allowRetraction: true } });
    const who = await applicant(event, ACCEPTED);
    const answer = (attending) => who.post(`${event.url}/me/rsvp`, { attending });
    const flips = await inTurn(12, (n) => answer(n % 2 === 0));
    expect(flips).toEqual([...Array(6).fill(200), 429, 200, 429, 200, 429, 200]);
    const mail = await subjects(who.email);
    expect([mail.length, mail[0]]).toEqual([6, "You will not be at Test Hacks"]);
    advanceClock(HOUR);
    expect(await outcome(answer(true))).toBe("200");
  });

  it("is not flooded by signing up, applying and erasing again and again", async () => {
    const [event, email] = [await newEvent(), uniqueEmail()];
    for (let round = 0; round < 7; round++) {
      const who = holding(await ok(signUp({ email })));
      await ok(submit(who, event));
      await ok(who.post(`${mine(event)}/withdraw`));
      const sent = await subjects(email);
      const confirmations = sent.filter((subject) => subject.startsWith("Confirm")).length;
      // An erasure empties the local mailbox, so each round shows only its own mail.
      expect([confirmations, sent.length - confirmations]).toEqual([
        round < 5 ? 1 : 0,
        [2, 2, 1][round] ?? 0,
      ]);
      await ok(who.post("/api/v1/me/erase", { confirmEmail: email, password: PASSWORD }));
    }
  });

  it("hears of three changes of password an hour", async () => {
    const who = await member();
    const body = { currentPassword: PASSWORD, password: PASSWORD };
    const changes = await inTurn(4, () => who.post(`${AUTH}/change-password`, body));
    expect(changes).toEqual([204, 204, 204, 204]);
    expect(await subjects(who.email)).toEqual(Array(3).fill("Your password has changed"));
  });

  it.each([
    (n) => `aliased+${n}@example.com`,
    (n) => `${"x".repeat(n + 1)}.${"x".repeat(30 - n)}@gmail.com`,
  ])("is one inbox under all its aliases", async (alias) => {
    const event = await newEvent();
    const join = (n) => stranger.post(`${event.url}/subscribers`, { email: alias(n) });
    expect(new Set(await inTurn(23, join))).toEqual(new Set([204]));
    let total = 0;
    for (let n = 0; n < 23; n++) total += (await mailTo(alias(n))).length;
    expect(total).toBe(20);
  });
});

describe("sign-in mail to an address that has aliases", () => {
  const ask = (email) => stranger.post(`${AUTH}/sign-in-link`, { email });
  const aliasesOf = (email) => (n) => email.replace("@", `+${n}@`);

  it("is not held up by other mail, or by asking for aliases that have no account", async () => {
    const [event, { email }] = [await newEvent(), await unproven({ email: "jo.doe@gmail.com" })];
    const alias = aliasesOf(email);
    await inTurn(20, (n) => stranger.post(`${event.url}/subscribers`, { email: alias(n) }));
    await inTurn(20, (n) => ask(alias(n)));
    await ok(ask(email));
    expect(await mailTo(email)).toHaveLength(1);
  });

  it("stops for accounts that a stranger made, and still reaches whom staff know", async () => {
    const event = await newEvent();
    const alias = aliasesOf("sam.roe@gmail.com");
    const [filed, imported] = ["sam.roe@gmail.com", "s.amroe@gmail.com"];
    await ok(event.organizer.post(`${event.url}/registrations`, { email: filed, submit: false }));
    await importFile(event, `Email,First name,Last name\n${imported},Sam,Roe\n`);
    for (let n = 0; n < 21; n++) await ok(ask((await unproven({ email: alias(n) })).email));
    const sent = [];
    for (const email of [filed, imported]) await ok(ask(email));
    for (const email of [alias(19), alias(20), filed, imported])
      sent.push((await mailTo(email)).length);
    expect(sent).toEqual([1, 0, 1, 1]);
  });
});

describe("a teacher whom a whole class names", () => {
  const waiting = (token) => stranger.post("/api/v1/guardian-consent/waiting", { token });

  it.each(["native", "Los Altos"])("gets five mails and then one list, through %s", async (api) => {
    const [{ event, signUp: signUpThere }, teacher] = [await site(), uniqueEmail("teacher")];
    const names = [..."ABCDEFGHI"];
    const minor = { age: 16, guardianName: "Pat", guardianEmail: teacher };
    for (const name of names) {
      await ok(
        api === "native"
          ? submit(await person(), event, { ...minor, firstName: name, lastName: "Sample" })
          : signUpThere({ ...GUARDIAN, age: 16, first_name: name, guardian_email: teacher }),
      );
    }
    await ok(submit(await person(), await newEvent(), { ...minor, guardianEmail: uniqueEmail() }));
    expect(await mailTo(teacher)).toHaveLength(5);
    const single = await linkTokenFor(teacher, "guardian-consent");
    expect(await outcome(waiting(single))).toBe("400 invalid_link");
    await ok(stranger.post("/api/v1/guardian-consent", { token: single }));

    advanceClock(HOUR);
    expect(await mailTo(teacher)).toHaveLength(6);
    const token = await linkTokenFor(teacher, "guardian-list");
    const { items, eventName } = await ok(waiting(token));
    expect([eventName, items.length]).toEqual(["Test Hacks", 8]);
    expect(items.map(({ applicantName }) => applicantName)).toContain("I Sample");
    for (const item of items) {
      const given = await ok(stranger.post("/api/v1/guardian-consent", { token: item.token }));
      expect(given.applicantName).toBe(item.applicantName);
    }
    expect((await ok(waiting(token))).items).toEqual([]);
  });
});

describe("mail that signs someone in", () => {
  const ask = (path, email, ip) => stranger.post(`${AUTH}/${path}`, { email }, from(ip));

  it("goes although a stranger has used up the address's other mail", async () => {
    const [{ email }, asker] = [await person(), await person()];
    const moves = await inTurn(6, () => asker.post(`${AUTH}/change-email`, { email }));
    expect(moves.at(-1)).toBe(429);
    for (const path of ["sign-in-link", "forgot-password"]) {
      expect(await outcome(ask(path, email, "192.0.2.1"))).toBe("204");
    }
    expect(await subjects(email)).toEqual(
      expect.arrayContaining(["Your sign-in link", "Choose a new password"]),
    );
  });

  it("is refused only while the inbox holds a link that works", async () => {
    const { email } = await person();
    advanceClock(0);
    const sixFrom = (ip) => inTurn(6, () => ask("sign-in-link", email, ip));
    expect(await sixFrom("192.0.2.2")).toEqual([204, 204, 204, 204, 204, 429]);
    expect(await sixFrom("192.0.2.3")).toEqual([204, 204, 204, 204, 204, 429]);
    advanceClock(30 * MINUTE - 1);
    const refused = await ask("sign-in-link", email, "192.0.2.4");
    expect(refused.body.detail).toMatch(/Use the newest one in your inbox/);
    const token = await linkTokenFor(email, "sign-in");
    expect(await outcome(stranger.post(`${AUTH}/sign-in-link/confirm`, { token }))).toBe("200");
    advanceClock(1);
    expect(await outcome(ask("sign-in-link", email, "192.0.2.4"))).toBe("204");
  });

  it("outlasts a new password that a squatter sets", async () => {
    const squatter = await unproven();
    await ok(ask("forgot-password", squatter.email, "192.0.2.5"));
    const token = await linkTokenFor(squatter.email, "reset-password");
    const body = { currentPassword: PASSWORD, password: "another password" };
    await ok(squatter.post(`${AUTH}/change-password`, body));
    await ok(stranger.post(`${AUTH}/reset-password`, { token, password: "the owner's own" }));
    expect(await outcome(squatter.get("/api/v1/me"))).toBe("401 token_revoked");
  });
});
