import { expect, it } from "vitest";
import worker from "../../src/local/index.ts";
import { MINUTE } from "../../src/platform/time.ts";
import { useResend } from "../mail/providers.ts";
import { mine, submit } from "../support/applying.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent, person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { runCron } from "../support/jobs.ts";
import { createExecutionContext, env, waitOnExecutionContext } from "../support/workerd.ts";
import { faultsOf, loseWakeUps, nameOf, withFault } from "./injector.ts";
import { readFiles, readTables, restoreFiles, restoreTables } from "./state.ts";

const deliver = worker.queue;

async function consume() {
  const execution = createExecutionContext();
  // The queue delivers again what a consumer throws on. Here only the sweep follows.
  await deliver({ messages: [] }, env, execution).catch(() => {});
  await waitOnExecutionContext(execution);
}

it("mails what is owed and deletes what is discarded, whichever call of a consumer fails", async () => {
  loseWakeUps();
  const [event, who] = [await newEvent(), await person()];
  const upload = (raw) => ok(who.put(`${mine(event)}/files/resume`, undefined, { raw }));
  await upload("%PDF-1.7 old");
  const discarded = await readFiles(await readTables());
  await upload("%PDF-1.7 new");
  await ok(submit(who, event));
  const start = await readTables();
  useResend();
  const { calls } = await withFault(undefined, consume);
  expect(new Set(calls.map(({ binding }) => binding))).toEqual(new Set(["DB", "FILES"]));

  for (const fault of faultsOf(calls)) {
    const label = nameOf(fault);
    await restoreTables(start);
    await restoreFiles(discarded);
    const provider = useResend();
    await withFault(fault, consume);
    advanceClock(15 * MINUTE);
    await runCron();

    expect(provider.sent, label).toHaveLength(1);
    // Only where D1 stays down can a mail that has gone out be offered again, under the same key.
    if (!fault.lasts) expect(provider.calls, label).toHaveLength(1);
    const { results } = await env.DB.prepare("select status from jobs").all();
    expect(results, label).toEqual([{ status: "done" }, { status: "done" }]);
    const { objects } = await env.FILES.list({ prefix: `events/${event.id}/` });
    const named = await readFiles(await readTables());
    expect([objects.length, Object.values(named)], label).toEqual([1, ["%PDF-1.7 new"]]);
  }
});
