import * as z from "zod";
import { BINDINGS, type Env } from "./bindings.ts";

export const commaSeparated = z
  .string()
  .default("")
  .transform((text) => text.split(/[\s,]+/).filter(Boolean));

export const webUrl = z.url({ protocol: /^https?$/, error: "must be an http or https URL" });

const origin = webUrl.transform((url) => new URL(url).origin);

export const settingsSchema = z.object({
  /** Every signing and encryption key is derived from this. */
  HACKDESK_SECRET: z.string().min(32, "must be at least 32 characters long"),
  /** Where people reach the Worker. Links in mail start with it. */
  PUBLIC_URL: origin,
  /** Other sites whose pages may call the APIs from a browser. */
  ALLOWED_ORIGINS: commaSeparated.pipe(z.array(origin)),
  LOG_LEVEL: z.enum(["info", "warn", "error"]).default("info"),
});

export type Settings = z.output<typeof settingsSchema>;

export type TrustedOrigins = Pick<Settings, "PUBLIC_URL" | "ALLOWED_ORIGINS">;

export class SettingsError extends Error {
  readonly problems: readonly string[];

  constructor(problems: readonly string[]) {
    super(`${problems.join("; ")}.`);
    this.name = "SettingsError";
    this.problems = problems;
  }
}

/** Reads a group of settings, or throws a `SettingsError` that names each missing or wrong one. */
export function readSettings<Schema extends z.ZodType>(env: Env, schema: Schema): z.output<Schema> {
  const parsed = schema.safeParse(env);
  if (parsed.success) return parsed.data;
  throw new SettingsError(
    parsed.error.issues.map(({ path, message }) => {
      const isMissing = env[String(path[0])] === undefined;
      return `${path.join(".")} ${isMissing ? "is not set" : `is wrong: ${message}`}`;
    }),
  );
}

const checked = new WeakMap<Env, Settings>();

/** The settings without which the Worker refuses to serve. */
export function requiredSettings(env: Env): Settings {
  let settings = checked.get(env);
  if (!settings) {
    const unbound = BINDINGS.filter((name) => !env[name]);
    if (unbound.length > 0) throw new SettingsError(unbound.map((name) => `${name} is not bound`));
    settings = readSettings(env, settingsSchema);
    checked.set(env, settings);
  }
  return settings;
}

export function isTrustedOrigin(settings: TrustedOrigins, candidate: string): boolean {
  return candidate === settings.PUBLIC_URL || settings.ALLOWED_ORIGINS.includes(candidate);
}
