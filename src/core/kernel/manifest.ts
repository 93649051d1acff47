import type { Step } from "../../platform/batch.ts";
import type { Forecast } from "../model/events/effects.ts";
import type { EventChanges } from "../model/events/event.ts";
import type { EventRow } from "../model/events/tables.ts";
import type { Listener } from "../model/registrations/listeners.ts";
import type { Context, EventContext } from "./context.ts";
import type { SettingsGroup } from "./event-settings.ts";
import type { JobWorker } from "./outbox/workers.ts";
import type { PersonalData } from "./personal-data.ts";
import type { Refuse } from "./refusals.ts";
import type { UseSource } from "./uses/uses.ts";

/** A scheduled task. It must be safe to run twice at once, and bounded to fit one invocation. */
export type Task = (ctx: Context) => Promise<void>;

/** Refuses a change that the caller may not make. There is no `event` yet when one is created. */
export type EventChangeCheck = (
  ctx: Context,
  event: EventRow | undefined,
  changes: EventChanges,
) => void;

/** What a folder of the core adds to Hackdesk as a whole. `core/manifests.ts` lists them all. */
export interface Manifest {
  /** The folder's name. An event stores it to say who hears of its changes, so it never changes. */
  name: string;
  refusals?: Readonly<Record<string, Refuse>>;
  settings?: SettingsGroup;
  /** Runs before an event is created or changed. */
  authorizeEventChange?: EventChangeCheck;
  /** Commits with a change to an event. `ctx.event` is the event as it was. */
  eventChangeStep?: (ctx: EventContext, changes: EventChanges) => Step;
  /** What a change to an event would do, for its dry run. */
  forecastEventChange?: Forecast;
  /** Hears of changed registrations, at the events where `setListeningStep` has switched it on. */
  onRegistrationChange?: Listener;
  /** Which of its things use a question, choice, category, saved filter, template or checkpoint. */
  uses?: readonly UseSource[];
  /** Required, so that keeping none is a choice. */
  personalData: PersonalData | "none";
  jobs?: readonly JobWorker[];
  /** Tasks by name. The name appears in the log when one fails. */
  schedule?: { everyMinute?: Record<string, Task>; hourly?: Record<string, Task> };
}
