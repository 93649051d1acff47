import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { AUTH, askToMove, member, PASSWORD, unproven } from "../accounts/helpers.ts";
import { submit } from "../support/applying.ts";
import { newEvent, person, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { jobsSettled, linkTokenFor } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { tablesHolding } from "./support.ts";

/** An address with no account, whose owner is invited, named as a guardian, and has opted out. */
async function inboxInUse() {
  const [event, email] = [await newEvent(), uniqueEmail()];
  await ok(event.organizer.post(`${event.url}/invitations`, { emails: [email], roles: ["judge"] }));
  await ok(submit(await person(), event, { age: 16, guardianName: "Pat", guardianEmail: email }));
  const invitation = await linkTokenFor(email, "invitation");
  const consent = await linkTokenFor(email, "guardian-consent");
  await env.DB.batch([
    env.DB.prepare("insert into mail_opt_outs (email, scope, created_at) values (?, ?, 0)").bind(
      email,
      event.id,
    ),
    env.DB.prepare(
      "update jobs set status = 'pending', finished_at = null, due_at = ? where payload ->> 'to' = ?",
    ).bind(Date.now() + HOUR, email),
  ]);
  const left = async () => [
    await outcome(stranger.post("/api/v1/invitations/preview", { token: invitation })),
    await outcome(stranger.post("/api/v1/guardian-consent/preview", { token: consent })),
    ...(await tablesHolding(email)).filter((table) => ["jobs", "mail_opt_outs"].includes(table)),
  ];
  return { email, left };
}

const EVERYTHING = ["200", "200", "jobs", "mail_opt_outs"];
const NOTHING = ["400 invalid_link", "400 invalid_link"];

const erase = (who, confirmEmail = who.email) =>
  ok(who.post("/api/v1/me/erase", { confirmEmail, password: PASSWORD }));

describe.each([
  ["spares what belongs to an address that was never confirmed", unproven, EVERYTHING],
  ["takes what belongs to a confirmed address", member, NOTHING],
])("erasing one's account %s", (_, signedUp, expected) => {
  it("while it is the account's", async () => {
    const { email, left } = await inboxInUse();
    await erase(await signedUp({ email }));
    expect(await left()).toEqual(expected);
  });

  it("after moving to another", async () => {
    const { email, left } = await inboxInUse();
    const [who, moved] = [await signedUp({ email }), uniqueEmail()];
    await ok(who.post(`${AUTH}/change-email/confirm`, { token: await askToMove(who, moved) }));
    await erase(who, moved);
    expect(await left()).toEqual(expected);
  });
});

it("takes all of it when staff erase an unconfirmed account", async () => {
  const { email, left } = await inboxInUse();
  const { id } = await unproven({ email });
  await ok((await theAdmin()).post(`/api/v1/accounts/${id}/erase`, { confirmEmail: email }));
  expect(await left()).toEqual(NOTHING);
});

it("leaves nothing of an applicant who never confirmed their address", async () => {
  const [event, who] = [await newEvent(), await unproven()];
  await ok(stranger.post(`${event.url}/subscribers`, { email: who.email }));
  await ok(who.post(`${AUTH}/verify-email/resend`));
  await ok(submit(who, event));
  await jobsSettled();
  await erase(who);
  await jobsSettled();
  expect(await tablesHolding(who.email)).toEqual([]);
});
