import { isIP } from "node:net";
import type * as z from "zod";
import { compatibleApisSetting } from "../compat/framework/serve.ts";
import { COMPATIBLE_APIS } from "../compat/index.ts";
import { setupSettings } from "../core/features/access/setup.ts";
import type { Env } from "../platform/bindings.ts";
import { readSettings, SettingsError, settingsSchema } from "../platform/settings.ts";
import { serviceStatuses } from "../services/registry.ts";
import { oidcNames, oidcService } from "../services/sign-in/oidc-settings.ts";

type Given = Record<string, unknown>;

export interface SettingsReport {
  problems: string[];
  readyServices: string[];
  /** No fault, since a project's own code may read them, but more often a slip in typing. */
  unknownNames: string[];
}

/** Every group of settings but those of the services. */
function groupsFor(env: Given): z.ZodObject[] {
  const origins = settingsSchema.pick({ PUBLIC_URL: true, ALLOWED_ORIGINS: true }).safeParse(env);
  return [
    settingsSchema,
    setupSettings.partial(),
    compatibleApisSetting(COMPATIBLE_APIS),
    ...COMPATIBLE_APIS.flatMap((api) => api.settings?.(origins.data) ?? []),
  ];
}

/** The names that Hackdesk reads. Those of OpenID providers follow from `values`. */
export function settingNames(values: Given): string[] {
  return [
    ...groupsFor(values).flatMap(({ shape }) => Object.keys(shape)),
    "OIDC_PROVIDERS",
    ...serviceStatuses(values as Env).flatMap(({ settings }) => settings.map(({ name }) => name)),
  ];
}

function problemsOf(read: () => unknown): readonly string[] {
  try {
    read();
    return [];
  } catch (error) {
    if (error instanceof SettingsError) return error.problems;
    throw error;
  }
}

/** Judges settings by the Worker's own rules. `unseen` names those that are set, but unreadable. */
export function checkSettings(values: Given, unseen: readonly string[] = []): SettingsReport {
  const present = unseen.filter((name) => !(name in values));
  const env = { ...Object.fromEntries(present.map((name) => [name, "set"])), ...values } as Env;
  const isKnown = (problem: string): boolean =>
    !present.includes(problem.split(/[ .]/, 1)[0] as string);

  const readable = settingNames(values);
  const hasUnseenProviders = present.includes("OIDC_PROVIDERS");
  const report: SettingsReport = {
    problems: groupsFor(env)
      .flatMap((group) => problemsOf(() => readSettings(env, group)))
      .filter(isKnown),
    readyServices: [],
    unknownNames: Object.keys(values).filter(
      (name) => !readable.includes(name) && !(hasUnseenProviders && name.startsWith("OIDC_")),
    ),
  };
  for (const { name, state, problems } of serviceStatuses(env)) {
    const known = problems.filter(isKnown);
    report.problems.push(...known.map((problem) => `${name} is half set up: ${problem}`));
    if (state !== "off" && known.length === 0) report.readyServices.push(name);
  }
  // A service with none of its settings is off, but naming a provider asks for it.
  for (const provider of oidcNames(values as Env).map(oidcService)) {
    const { name, state } = provider.status(env);
    const missing = state === "off" ? problemsOf(() => provider.settings(env)) : [];
    report.problems.push(...missing.map((problem) => `${name} is half set up: ${problem}`));
  }
  return report;
}

/** A deployed Worker cannot call an IP address, though local mode can. */
export function ipAddressProblems(values: Given): string[] {
  const isIpAddress = (value: unknown): boolean =>
    isIP(URL.parse(String(value))?.hostname.replace(/^\[|\]$/g, "") ?? "") !== 0;
  return serviceStatuses(values as Env)
    .flatMap(({ settings }) => settings.map(({ name }) => name))
    .filter((name, index, names) => isIpAddress(values[name]) && names.indexOf(name) === index)
    .map((name) => `${name} needs a host name: a deployed Worker cannot call an IP address`);
}
