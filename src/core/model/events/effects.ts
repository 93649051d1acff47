import type { SQL } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import type { Event } from "./event.ts";

/** Something that a change to an event would bring about. */
export interface Effect {
  code: string;
  /** A sentence for an organiser that holds for any number of those affected. */
  message: string;
  /**
   * Whom it affects, as a condition on the event's registrations, teams or projects before the
   * change. An effect that matches nobody is not shown.
   */
  on?: readonly [unit: "people" | "teams" | "projects", where: SQL];
}

/** `ctx.event` is the event as it is, and `after` is what it would become. */
export type Forecast = (ctx: EventContext, after: Event) => readonly (Effect | false)[];
