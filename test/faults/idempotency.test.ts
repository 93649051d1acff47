import { expect, it, vi } from "vitest";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { env } from "../support/workerd.ts";

it("hands a silent request's key to a repeat, and stops the first if it wakes up", async () => {
  const { organizer, url } = await newEvent();
  const headers = { "idempotency-key": "one" };
  const post = () => organizer.post(`${url}/announcements`, { text: "Lunch" }, { headers });
  const batch = env.DB.batch.bind(env.DB);
  let taken: unknown;
  // The first request stalls between taking the key and doing the work.
  vi.spyOn(env.DB, "batch")
    .mockImplementationOnce(batch)
    .mockImplementationOnce(batch)
    .mockImplementationOnce(async (statements) => {
      expect(await outcome(post())).toBe("409 request_in_progress");
      advanceClock(MINUTE + 1);
      taken = await ok(post());
      return batch(statements);
    });

  expect(await outcome(post())).toBe("409 request_in_progress");
  expect(await ok(post())).toEqual(taken);
  expect((await ok(organizer.get(`${url}/announcements`))).items).toEqual([taken]);
});

it("knows a repeat that comes by another of the deployment's addresses", async () => {
  const { organizer, url } = await newEvent();
  const headers = { "idempotency-key": "one" };
  const post = (origin) =>
    ok(organizer.post(`${origin}${url}/announcements`, { text: "Lunch" }, { headers }));
  expect(await post("https://hackdesk.test")).toEqual(await post("https://alias.test"));
});
