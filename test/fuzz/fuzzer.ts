import { vi } from "vitest";
import { SECOND } from "../../src/platform/time.ts";
import { takeBreaches } from "../support/limits/breaches.ts";
import { env } from "../support/workerd.ts";
import { broken } from "./broken.ts";
import { contractOf } from "./contract.ts";
import { allHints } from "./hints/index.ts";
import { validRequest } from "./requests.ts";
import { NAMED_ROUTES, sendRequest, urlOf } from "./routes.ts";
import { diceFor, IS_LONG, ROUNDS, replayCommand } from "./run.ts";
import { saveDatabase, watchWrites } from "./snapshot.ts";
import { tripFault } from "./trip-budgets.ts";
import { buildWorld } from "./world.ts";

const TRIES_TO_SUCCEED = 12;
const OTHER_CALLERS = ["admin", "hacker", "stranger"];

/** The stand-ins refuse what the real services would, which is no fault of ours. */
const NOT_OURS = ["service_unavailable", "not_configured"];
const isOurError = (line) => !line.includes('"stack":"ServiceError');

const READS = NAMED_ROUTES.filter(
  ({ method, path }) => method === "GET" && !/\/(delete|logout)\b/.test(path),
);

const brief = (value) =>
  (JSON.stringify(value) ?? "").replace(/(.{1,40}?)\1{9,}/gu, "$1…").slice(0, 600);

function describeRequest(request) {
  const { as, when, method, body, upload, headers } = request;
  const content = brief(upload ? Buffer.from(upload).toString() : body);
  return `${as}, ${when}: ${method} ${brief(urlOf(request))} ${brief(headers)} ${content}`;
}

async function prepare() {
  const world = await buildWorld();
  const hints = await allHints(world);
  return { world, hints, departure: contractOf(world.document), tables: await saveDatabase() };
}

/** Sends requests, and collects what is wrong with their replies and with the jobs they cause. */
export class Fuzzer {
  static #prepared;

  faults = [];
  neverSucceeded = [];
  counts = { routesSucceeded: 0, routesRedirected: 0, requests: 0, accepted: 0 };
  #logged = [];

  static async start() {
    Fuzzer.#prepared ??= prepare();
    return new Fuzzer(await Fuzzer.#prepared);
  }

  constructor({ world, hints, departure, tables }) {
    Object.assign(this, { world, hints, departure, restore: watchWrites(tables) });
    vi.spyOn(console, "error").mockImplementation((line) => this.#logged.push(line));
  }

  /** Valid requests until one succeeds, and then a request a round, nearly always a broken one. */
  async fuzz(route) {
    const dice = diceFor(route.name);
    let [plain, reply] = [];
    for (let tries = 0; tries < TRIES_TO_SUCCEED && !(reply?.status < 400); tries++) {
      plain = this.#valid(route, dice, tries % 3 === 2 ? 50 : 0);
      reply = await this.#attempt(route, plain, []);
    }
    if (reply.status < 300) this.counts.routesSucceeded++;
    else if (reply.status < 400) this.counts.routesRedirected++;
    else this.neverSucceeded.push(`${route.name}: ${reply.text?.slice(0, 300)}`);

    for (let round = 0; round < ROUNDS; round++) {
      const request = this.#valid(route, dice, dice.pick([0, 30, 60, 90]));
      if (dice.chance(12)) request.as = dice.pick(OTHER_CALLERS);
      if (dice.chance(12)) request.when = dice.pick(Object.keys(this.world.moments));
      const sent = dice.chance(85) ? broken(dice, request) : request;
      await this.#attempt(route, sent, IS_LONG ? this.#readsAfter(route, sent, dice) : []);
    }
  }

  /** Sends the plainest request for each of a route's hints. Gives the trips of each success. */
  async tripsOfEachHint(route) {
    const dice = diceFor(route.name);
    const trips = [];
    for (const hint of this.#hintsOf(route)) {
      const reply = await this.#attempt(route, this.#valid(route, dice, 0, hint), []);
      if (reply.status < 400) trips.push(reply.usage.trips);
    }
    return trips;
  }

  #hintsOf(route) {
    return [this.hints[route.name]].flat();
  }

  #valid(route, dice, fullness, drawn = dice.pick(this.#hintsOf(route))) {
    const hint = drawn instanceof Function ? drawn() : drawn;
    return validRequest(route, this.world, { dice, fullness, hint });
  }

  /** What a write took must be fit to read: by the nearest route above it, and by any others. */
  *#readsAfter(route, { params, when }, dice) {
    const above = READS.filter(({ path }) => `${route.path}/`.startsWith(`${path}/`));
    const [nearest] = above.toSorted((a, b) => b.path.length - a.path.length);
    if (nearest) yield [nearest, { ...this.#valid(nearest, dice, 0), params, when }];
    for (const read of [dice.pick(READS), dice.pick(READS)]) {
      yield [read, { ...this.#valid(read, dice, 0), when }];
    }
  }

  async #send(route, request) {
    // Time passes, lest writes to KV wait for their turn.
    vi.setSystemTime(this.world.moments[request.when] + (++this.counts.requests % 19) * 3 * SECOND);
    try {
      const reply = await sendRequest(request, this.world.people[request.as].token);
      const code = reply.headers.get("x-refusal-code") ?? reply.body?.code;
      if (reply.status < 400) this.counts.accepted++;
      if (reply.status >= 500 && !NOT_OURS.includes(code)) {
        return { ...reply, fault: `status ${reply.status}` };
      }
      const departure = route.api === "native" && this.departure(route, reply);
      return { ...reply, fault: departure || tripFault(route.name, reply.usage.trips) };
    } catch (error) {
      return { status: 500, fault: `the reply broke off: ${error}` };
    }
  }

  async #attempt(route, request, reads) {
    if (request.first) await env.DB.prepare(request.first).run();
    const reply = await this.#send(route, request);
    const wrong = [reply.fault];
    for (const [read, next] of reply.status < 300 && reply.usage.written > 0 ? reads : []) {
      const { fault } = await this.#send(read, next);
      wrong.push(fault && `then ${read.name}: ${fault}`);
    }
    await this.restore();
    wrong.push(...takeBreaches(), ...this.#logged.splice(0).filter(isOurError));
    wrong.push("polluted" in {} && "Object.prototype was changed");
    const lines = wrong.filter(Boolean).map((text) => text.slice(0, 700));
    if (lines.length > 0) {
      const replay = replayCommand(`${route.api} ${route.name}`);
      this.faults.push([describeRequest(request), ...lines, replay].join("\n  "));
      if (IS_LONG) console.log(this.faults.at(-1));
    }
    return reply;
  }
}
