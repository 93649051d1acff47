// `npm run crash [-- --seed N --kills N --sabotage]`. docs/reliability.md has the method.
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { z } from "zod";
import { MINUTE, SECOND } from "../../src/platform/time.ts";
import { buildWorker, DEPLOYED_WORKER } from "../support/build.ts";
import { STAFF } from "../support/people.ts";
import { seededStorage } from "../support/seed.ts";
import { startServer } from "../support/server.ts";
import { openDatabaseIn } from "../support/storage.ts";
import { CHECKS, type Evidence, leftRows, sabotage } from "./audit.ts";
import { clientFor, journey, type Stage } from "./journeys.ts";
import { Ledger, Stopped } from "./ledger.ts";
import { EVENT } from "./proofs.ts";
import { Victim } from "./victim.ts";

const CLIENTS = 12;
/** More than the clients get through between two kills. */
const PEOPLE_PER_KILL = 100;
/** Few enough to run out. */
const SEATS_PER_KILL = 8;
const LONGEST_ROUND = MINUTE;

function readOptions(): { seed: number; kills: number; sabotage: boolean } {
  const { values } = parseArgs({
    options: { seed: { type: "string" }, kills: { type: "string" }, sabotage: { type: "boolean" } },
  });
  const parsed = z
    .object({
      seed: z.coerce.number().int().default(1),
      kills: z.coerce.number().int().min(1).max(200).default(20),
      sabotage: z.boolean().default(false),
    })
    .safeParse(values);
  if (parsed.success) return parsed.data;
  console.error(z.prettifyError(parsed.error));
  process.exit(2);
}

async function until(
  what: string,
  holds: () => boolean | Promise<boolean>,
  everyMs = 5,
): Promise<void> {
  const deadline = Date.now() + LONGEST_ROUND;
  while (!(await holds())) {
    if (Date.now() > deadline) {
      process.exitCode = 1;
      return console.log(`MISS  Gave up waiting for ${what}.`);
    }
    await setTimeout(everyMs);
  }
}

async function openEvent({ admin }: Stage, seats: number): Promise<void> {
  const settings = { refillWaitlist: false, requireVerifiedEmail: false };
  const presets = ["mlh", "los-altos"] as const;
  await admin.createEvent({
    body: { slug: EVENT, name: "Crash Hacks", presets: [...presets], seats, settings },
  });
  const body = { subject: "News", body: "Doors open at nine." };
  await admin.saveEventMailTemplate({ event: EVENT, template: "news", body });
}

/** Kills by the count of acknowledged writes and not by the clock, so a slow machine does as much. */
async function crashRepeatedly(stage: Stage, kills: number): Promise<void> {
  const { ledger, victim } = stage;
  let [nextPerson, isOver] = [0, false];
  const clients = Array.from({ length: CLIENTS }, async () => {
    while (!isOver && nextPerson < kills * PEOPLE_PER_KILL) {
      await journey(stage, nextPerson++).catch((error: unknown) => {
        if (!(error instanceof Stopped)) throw error;
      });
    }
  });
  for (let kill = 1; kill <= kills; kill++) {
    const target = ledger.acknowledged.length + 40 + 120 * ledger.chance(kill, "writes");
    await until("writes", () => ledger.acknowledged.length >= target);
    await setTimeout(50 * ledger.chance(kill, "moment"));
    if (victim.inFlight === 0)
      throw new Error("No write was under way, so a kill would show nothing.");
    console.log(
      `Kill ${kill}: ${ledger.acknowledged.length} acknowledged, ${victim.inFlight} under way`,
    );
    await victim.kill();
    await victim.start();
  }
  isOver = true;
  await Promise.all(clients);
}

/** A dead consumer's claim lapses after 15 minutes. This brings that moment forward. */
function lapseClaims(storage: string): number {
  using database = openDatabaseIn(storage);
  const lapse = database.prepare("update jobs set due_at = due_at - ? where claimed");
  return Number(lapse.run(15 * MINUTE).changes);
}

async function drainOutbox({ admin, victim }: Stage): Promise<void> {
  await victim.start();
  const isEmpty = async (): Promise<boolean> =>
    (await admin.listJobs({ query: { status: "pending", limit: 1 } })).items.length === 0;
  await until("the outbox", isEmpty, SECOND);
  await victim.kill();
}

async function readObjects(script: string, storage: string): Promise<Evidence["objects"]> {
  await using server = await startServer({ script, storage });
  const bucket = await server.miniflare.getR2Bucket("FILES");
  const objects = new Map<string, string>();
  let cursor: string | undefined;
  do {
    const page = await bucket.list({ cursor });
    for (const { key } of page.objects)
      objects.set(key, (await (await bucket.get(key))?.text()) ?? "");
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor);
  return objects;
}

function report(evidence: Evidence, lapsed: number): void {
  const { database, ledger, inbox, objects } = evidence;
  const kinds = [...Map.groupBy(ledger.acknowledged, ({ kind }) => kind)];
  const { cutOff, foundDone, refused } = ledger.counts;
  const committed = ledger.abandoned.filter((write) => leftRows(database, write, 1));
  const repeats = [...inbox.values()].filter(({ times }) => times > 1).length;
  console.log(`
Acknowledged: ${ledger.acknowledged.length} (${kinds.map(([kind, all]) => `${all.length} ${kind}`).join(", ")})
Cut off: ${cutOff}, of which ${foundDone} were refused on retry as done
Abandoned: ${ledger.abandoned.length}, of which ${committed.length} had committed
Fairly refused: ${refused}
Mails: ${inbox.size}, of which ${repeats} were offered again under the same key
Jobs that a dead consumer held: ${lapsed}
Objects in R2: ${objects.size}
`);
  for (const [name, check] of Object.entries(CHECKS)) {
    const faults = check(evidence);
    if (faults.length === 0) console.log(`ok    ${name}`);
    else {
      console.log(`MISS  ${name}: ${faults.length}, such as ${JSON.stringify(faults[0])}`);
      process.exitCode = 1;
    }
  }
}

const options = readOptions();
process.on("SIGINT", () => process.exit(130));
const script = await buildWorker(DEPLOYED_WORKER);
const storage = await seededStorage(options.kills * PEOPLE_PER_KILL);
const [ledger, victim] = [new Ledger(options.seed), new Victim(script, storage)];
const stage = { ledger, victim, admin: await clientFor(victim, STAFF.admin) };

await victim.start();
await openEvent(stage, options.kills * SEATS_PER_KILL);
await crashRepeatedly(stage, options.kills);
await victim.kill();
const lapsed = lapseClaims(storage);
await drainOutbox(stage);

const objects = await readObjects(script, storage);
using database = openDatabaseIn(storage);
const evidence = { database, ledger, inbox: victim.inbox, objects };
if (options.sabotage) sabotage(evidence);
report(evidence, lapsed);
