import { type Call, requestsPerSecond } from "../support/load.ts";
import type { Server } from "../support/server.ts";
import { COHORTS, type Cohort, membersOf, type Person } from "./cohorts.ts";
import type { Ask } from "./work.ts";

/** The requests of one burst, each from or about a different person. */
export const BURST = 200;

let serial = 0;

/** A server whose applicants can be put through the same work again and again. */
export class Stage {
  readonly server: Server;
  readonly size: number;
  readonly #members = new Map<Cohort, Promise<Person[]>>();

  constructor(server: Server, size: number) {
    this.server = server;
    this.size = size;
  }

  /** Puts the cohort back into its state, and gives a call for each member. */
  async prepare(cohort: Cohort, ask: Ask): Promise<Call[]> {
    const members = this.#members.get(cohort) ?? membersOf(cohort, BURST, this.size);
    this.#members.set(cohort, members);
    const people = await members;
    const ids = JSON.stringify(people.map(({ registrationId }) => registrationId));
    const listed = "(select value from json_each(?))";
    const database = await this.server.miniflare.getD1Database("DB");
    await database.batch([
      database.prepare(`delete from scans where registration_id in ${listed}`).bind(ids),
      database
        .prepare(`update registrations set ${COHORTS[cohort]} where id in ${listed}`)
        .bind(ids),
    ]);
    return people.map((person) => ask(person, ++serial));
  }

  async #changesSoFar(): Promise<number> {
    const database = await this.server.miniflare.getD1Database("DB");
    return Number(
      await database.prepare("select max(rowid) as n from registration_history").first("n"),
    );
  }

  /** Requests a second. A write that was answered but changed nothing would spoil the burst. */
  async rateOf(cohort: Cohort, ask: Ask, { checksChanges = false } = {}): Promise<number> {
    const calls = await this.prepare(cohort, ask);
    const before = await this.#changesSoFar();
    const rate = await requestsPerSecond(this.server.url, calls);
    const changes = (await this.#changesSoFar()) - before;
    if (checksChanges && changes < calls.length) {
      throw new Error(`${calls.length} calls of ${calls[0]?.path} made ${changes} changes.`);
    }
    return rate;
  }
}
