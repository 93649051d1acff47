// Every other test relies on these guards, so each is shown to pass at its limit and fail beyond.
import { expect, it, vi } from "vitest";
import local from "../../src/local/index.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import { newEvent } from "../support/fixtures.ts";
import { stranger } from "../support/http.ts";
import { runCron } from "../support/jobs.ts";
import { takeBreaches } from "../support/limits/breaches.ts";
import { withinLimits } from "../support/worker.ts";
import { env } from "../support/workerd.ts";

const text = (bytes) => "é".repeat(bytes / 2);
const times = (count, make) => Array.from({ length: count }, make);
const ZEROS = "hex(zeroblob(? / 2))";

const CASES = {
  "queries, each statement of a batch counting": [
    "queriesPerInvocation",
    1000,
    async ({ DB }, count) => {
      await DB.batch(times(count - 1, () => DB.prepare("select 1")));
      await DB.prepare("select 1").all();
    },
  ],
  "a bound string": [
    "rowBytes",
    2_000_000,
    ({ DB }, bytes) => DB.prepare("select length(?)").bind(text(bytes)).raw(),
  ],
  "a string that a query makes": [
    "rowBytes",
    2_000_000,
    ({ DB }, bytes) => DB.batch([DB.prepare(`select ${ZEROS}`).bind(bytes)]),
  ],
  "a result": [
    "resultBytes",
    50,
    ({ DB }, megabytes) =>
      DB.prepare(`select ${ZEROS} from json_each(?)`)
        .bind(1_000_000, JSON.stringify(times(megabytes, () => 0)))
        .all(),
  ],
  "a function's arguments": [
    "functionArguments",
    32,
    ({ DB }, count) => {
      const list = (length) => times(length, () => "trim('a,(', ',')").join();
      return DB.prepare(`select coalesce(${list(count)}) in (${list(40)})`).all();
    },
  ],
  "KV operations": [
    "kvOperationsPerInvocation",
    1000,
    ({ KV }, count) => Promise.all(times(count, () => KV.get("key"))),
  ],
  "a KV key": ["kvKeyBytes", 512, ({ KV }, bytes) => KV.get(text(bytes))],
  "a message": ["messageBytes", 128_000, ({ JOBS }, bytes) => JOBS.send(text(bytes - 2))],
  "the messages of a batch": [
    "messagesPerBatch",
    100,
    ({ JOBS }, count) => JOBS.sendBatch(times(count, () => ({ body: 0 }))),
  ],
  "the bytes of a batch": [
    "batchBytes",
    256_000,
    ({ JOBS }, bytes) =>
      JOBS.sendBatch([1e5, 1e5, bytes - 2e5].map((size) => ({ body: text(size - 2) }))),
  ],
};

const nothing = async () => {};
const invocation = () =>
  withinLimits({
    DB: env.DB,
    KV: { get: nothing, put: nothing },
    JOBS: { send: nothing, sendBatch: nothing },
  });

it.each(Object.entries(CASES))("limits %s", async (_, [limit, most, use]) => {
  await use(invocation(), most);
  await expect(use(invocation(), most + 2)).rejects.toThrow(limit);
  expect(new Set(takeBreaches().map((message) => message.split(":")[0]))).toEqual(new Set([limit]));
});

it("limits a row that grows column by column", async () => {
  const { id } = await newEvent();
  const grow = (column, bytes) =>
    invocation().DB.prepare(`update events set ${column} = ${ZEROS} where id = ?`).bind(bytes, id);
  await grow("brief", 1_000_000).run();
  await grow("summary", 990_000).run();
  await expect(grow("summary", 1_000_000).run()).rejects.toThrow("too big");
  expect(takeBreaches()).toEqual([expect.stringContaining("rowBytes")]);
});

it("limits a KV key to one write a second, across invocations", async () => {
  setClock(Date.now());
  await invocation().KV.put("key", "");
  await invocation().KV.put("other", "");
  await expect(invocation().KV.put("key", "")).rejects.toThrow("429");
  expect(takeBreaches()).toHaveLength(1);
  advanceClock(1000);
  await invocation().KV.put("key", "");
});

it("stands between the bindings and a request, a cron run and a delivery by the queue", async () => {
  const entrances = ["fetch", "scheduled", "queue"].map((name) => vi.spyOn(local, name));
  await stranger.get("/health/live");
  await runCron();
  await env.JOBS.send({ requestId: "test" });
  await vi.waitFor(() => expect(local.queue).toHaveBeenCalled(), { timeout: 60_000 });
  for (const entrance of entrances) {
    const [, { KV }] = entrance.mock.calls[0];
    await expect(KV.get(text(514))).rejects.toThrow("kvKeyBytes");
  }
  expect(takeBreaches()).toHaveLength(3);
});
