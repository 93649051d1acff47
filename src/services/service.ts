import type * as z from "zod";
import type { Env } from "../platform/bindings.ts";
import { readSettings, SettingsError, webUrl } from "../platform/settings.ts";

export interface ServiceStatus {
  name: string;
  purpose: string;
  /** `off` with none of its required settings; `incomplete` with some of them, or a wrong one. */
  state: "off" | "incomplete" | "ready";
  /** Names only: a status never holds a value. */
  settings: { name: string; required: boolean; present: boolean }[];
  problems: readonly string[];
}

/** Whatever can say how it is set up. A service whose settings have no fixed names writes its own. */
export interface Inspectable {
  status(env: Env): ServiceStatus;
}

export interface Service<Settings> extends Inspectable {
  name: string;
  /** Throws a `SettingsError` that names each setting that is missing or wrong. */
  settings(env: Env): Settings;
  /** Nothing where the service is off. Half-set, it throws as `settings` does. */
  ifSetUp(env: Env): Settings | undefined;
}

interface Declaration<Schema> {
  name: string;
  /** What works once it is set up. */
  purpose: string;
  /** Keyed by the names of the Worker's variables and secrets. */
  settings: Schema;
}

/** The setting for a service's address. It never ends in a slash. */
export function baseUrl(fallback?: string): z.ZodType<string> {
  const url = webUrl.transform((text) => text.replace(/\/+$/, ""));
  return fallback === undefined ? url : url.default(fallback);
}

/** Declares an optional service. List it in `registry.ts`. */
export function defineService<Schema extends z.ZodObject>(
  declaration: Declaration<Schema>,
): Service<z.output<Schema>> {
  const { name, purpose, settings: schema } = declaration;
  const fields = Object.entries<z.ZodType>(schema.shape).map(([name, field]) => ({
    name,
    required: !field.safeParse(undefined).success,
  }));

  // A dashboard or an env file leaves an empty text where a value was cleared.
  const isSet = (env: Env, name: string): boolean => (env[name] ?? "") !== "";
  const isOff = (env: Env): boolean =>
    !fields.some(({ name, required }) => required && isSet(env, name));

  function settings(env: Env): z.output<Schema> {
    const given = fields
      .filter(({ name }) => isSet(env, name))
      .map(({ name }) => [name, env[name]]);
    return readSettings(Object.fromEntries(given), schema);
  }

  function status(env: Env): ServiceStatus {
    const listed = fields.map((field) => ({ ...field, present: isSet(env, field.name) }));
    const described = { name, purpose, settings: listed };
    if (isOff(env)) return { ...described, state: "off", problems: [] };
    try {
      settings(env);
      return { ...described, state: "ready", problems: [] };
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      return { ...described, state: "incomplete", problems: error.problems };
    }
  }

  return { name, settings, status, ifSetUp: (env) => (isOff(env) ? undefined : settings(env)) };
}
