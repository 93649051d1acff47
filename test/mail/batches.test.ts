import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { crowd, newEvent } from "../support/fixtures.ts";
import { jobsSettled } from "../support/jobs.ts";
import { restoreSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { deliveries, NEWS, saveTemplate, sendAndWait } from "./helpers.ts";
import { resendError, useResend } from "./providers.ts";

beforeEach(() => {
  vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(restoreSettings);

it.each([
  ["went out, but its reply was lost", () => "lose the reply"],
  ["failed", () => resendError(500, "application_error")],
])("mails everyone once where a batch %s, and is tried again in halves", async (_, trouble) => {
  const [event, provider] = [await newEvent(), useResend()];
  await saveTemplate(event, "news");
  await crowd(event, 10);
  provider.beforeCall = trouble;
  const { id } = await sendAndWait(event, { template: "news", filter: { and: [] } });
  expect(provider.calls).toHaveLength(1);

  provider.beforeCall = () => undefined;
  await saveTemplate(event, "news", { ...NEWS, body: "Reworded." });
  await env.DB.prepare("update jobs set due_at = due_at + ? where group_id = ? and rowid % 2")
    .bind(HOUR, id)
    .run();
  advanceClock(MINUTE);
  expect(await deliveries(event, "status=sent")).toHaveLength(5);

  // By now the provider has forgotten the key.
  advanceClock(2 * DAY);
  await jobsSettled();
  expect(await deliveries(event, "status=sent")).toHaveLength(10);
  expect(provider.calls).toHaveLength(2);
  expect(new Set(provider.sent.map(({ to }) => to)).size).toBe(10);
  expect(provider.sent).toHaveLength(10);
});
