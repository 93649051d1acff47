// Fails each binding call of each main write path in turn, from the same stored state each time.
import { isDeepStrictEqual } from "node:util";
import { afterEach, beforeAll, expect, it } from "vitest";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent, theAdmin } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { runCron } from "../support/jobs.ts";
import { COMPATIBLE_PATHS } from "./compatible-paths.ts";
import { expectClean503, faultsOf, loseWakeUps, nameOf, withFault } from "./injector.ts";
import { ACCOUNT_PATHS, HACKER_PATHS, KEYED_PATHS, STAFF_PATHS } from "./native-paths.ts";
import {
  changesSince,
  growthSince,
  readFiles,
  readTables,
  restoreFiles,
  restoreTables,
} from "./state.ts";

const PATHS = {
  ...ACCOUNT_PATHS,
  ...HACKER_PATHS,
  ...STAFF_PATHS,
  ...KEYED_PATHS,
  ...COMPATIBLE_PATHS,
};

let empty: Record<string, string>;

beforeAll(async () => {
  await theAdmin();
  empty = await readTables();
});

afterEach(() => restoreTables(empty));

const said = ({ status, headers, body }) =>
  status < 300 ? "success" : `${status} ${headers.get("x-refusal-code") ?? body.code}`;

/** The tables as they are, and all in them and in R2 that two runs must agree on. */
async function look(start) {
  const tables = await readTables();
  const files = Object.values(await readFiles(tables)).sort();
  expect(files, "a row names a missing file").not.toContain(undefined);
  return { tables, state: { files, changes: changesSince(start, tables) } };
}

/** Sends one clean request, and notes the state after it and after the sweep that follows. */
async function rehearse(path) {
  const settings = { allowRetraction: true, requireVerifiedEmail: false };
  const send = await path.arrange(
    await newEvent({ presets: [path.preset ?? "mlh"], seats: 5, settings }),
  );
  await runCron();
  const start = await readTables();
  const files = await readFiles(start);
  const { calls } = await withFault(undefined, () => ok(send()));
  const whole = await look(start);
  await runCron();
  const swept = await look(start);
  expect(growthSince(start, swept.tables)).toMatchObject(path.adds);
  return { send, start, files, calls, whole: whole.state, swept: swept.state };
}

/** As a patient client would, which waits out the lease of a key that it is told is taken. */
async function sendAgain(send) {
  const outcome = said(await send());
  if (outcome !== "409 request_in_progress") return outcome;
  advanceClock(MINUTE + 1);
  return said(await send());
}

async function survive(path, fault, { send, start, files, whole, swept }) {
  const label = nameOf(fault);
  await restoreTables(start);
  await restoreFiles(files);
  const { result: reply, logged } = await withFault(fault, send);
  const { state } = await look(start);
  const isUntouched = isDeepStrictEqual(state.changes, {});

  if (reply.status < 300) {
    expect(state, `${label}: success`).toEqual(whole);
    if (fault.binding !== "JOBS") return;
    expect(logged, label).toHaveLength(1);
  } else {
    expectClean503(reply, label);
    expect(["DB", "FILES"], `${label}: no write needs the others`).toContain(fault.binding);
    if (!isUntouched && !path.inParts) expect(state, `${label}: all or nothing`).toEqual(whole);
    const again = await sendAgain(send);
    if (fault.lasts && path.afterLongOutage) return expect(again, label).toBe(path.afterLongOutage);
    expect(["success", !isUntouched && path.repeat], `${label}: the retry`).toContain(again);
  }
  if (!isUntouched) await runCron();
  expect((await look(start)).state, `${label}: the end`).toEqual(isUntouched ? whole : swept);
}

it.each(Object.keys(PATHS))("%s survives the failure of any call", async (name) => {
  loseWakeUps();
  const clean = await rehearse(PATHS[name]);
  for (const fault of faultsOf(clean.calls)) await survive(PATHS[name], fault, clean);
});
