import { expect, it } from "vitest";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { crowd, newEvent } from "../support/fixtures.ts";
import { jobsSettled, runCron } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { resendError, useResend } from "./providers.ts";

const PEOPLE = 10_000;

it("mails 10,000 decisions once each, through throttling, failures and redelivery", async () => {
  const [event, provider] = [await newEvent(), useResend()];
  await crowd(event, PEOPLE);
  await env.DB.exec("update registrations set decision = iif(rowid % 4, 'rejected', 'waitlisted')");
  const troubles = { throttled: 0, failed: 0, lost: 0 };
  let [calls, offered, spoilt] = [0, 0, 0];
  provider.beforeCall = (mails) => {
    provider.calls.length = 0;
    calls++;
    offered += mails.length;
    if (calls % 25 && calls % 7 && calls % 11) return undefined;
    spoilt += mails.length;
    if (calls % 25 === 0) {
      troubles.throttled++;
      return resendError(429, "rate_limit_exceeded", { "retry-after": "120" });
    }
    if (calls % 7 === 0) {
      troubles.failed++;
      return resendError(500, "application_error");
    }
    troubles.lost++;
    return "lose the reply";
  };

  const { body, usage } = await event.organizer.post(`${event.url}/decisions/release`);
  expect(body.released).toBe(PEOPLE);
  expect(usage.trips).toBeLessThanOrEqual(4);

  const unsent = env.DB.prepare(
    "select count(*) as n from jobs where kind = 'mail.send' and status <> 'done'",
  );
  for (let round = 0; round < 20 && (await unsent.first("n")); round++) {
    const redelivered = Array.from({ length: 3 }, () => env.JOBS.send({ requestId: "again" }));
    await Promise.all([...redelivered, runCron(), runCron()]);
    await jobsSettled();
    advanceClock(3 * MINUTE);
  }

  expect(await unsent.first("n")).toBe(0);
  expect(provider.sent).toHaveLength(PEOPLE);
  expect(new Set(provider.sent.map(({ to }) => to)).size).toBe(PEOPLE);
  // The stand-in hides a repeat behind its key, so what was offered is counted too. A batch that two
  // consumers take up at once is offered by both.
  expect(offered).toBeLessThanOrEqual(PEOPLE + 2 * spoilt);
  expect(calls).toBeLessThan(PEOPLE / 40);
  expect(Math.min(...Object.values(troubles))).toBeGreaterThan(2);
});
