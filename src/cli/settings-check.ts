import { BINDINGS, type Env } from "../platform/bindings.ts";
import { requiredSettings, SettingsError } from "../platform/settings.ts";
import { serviceStatuses } from "../services/registry.ts";

export interface SettingsReport {
  problems: string[];
  readyServices: string[];
}

function requiredProblems(env: Env): readonly string[] {
  try {
    requiredSettings(env);
    return [];
  } catch (error) {
    if (error instanceof SettingsError) return error.problems;
    throw error;
  }
}

/** Judges settings by the Worker's own rules. `unseen` names those that are set, but unreadable. */
export function checkSettings(
  values: Record<string, unknown>,
  unseen: readonly string[] = [],
): SettingsReport {
  const present = [...BINDINGS, ...unseen].filter((name) => !(name in values));
  const env = { ...Object.fromEntries(present.map((name) => [name, "set"])), ...values } as Env;
  const isKnown = (problem: string): boolean =>
    !present.includes(problem.split(/[ .]/, 1)[0] as string);

  const report: SettingsReport = {
    problems: requiredProblems(env).filter(isKnown),
    readyServices: [],
  };
  for (const { name, state, problems } of serviceStatuses(env)) {
    const known = problems.filter(isKnown);
    report.problems.push(...known.map((problem) => `${name} is half set up: ${problem}`));
    if (state !== "off" && known.length === 0) report.readyServices.push(name);
  }
  return report;
}
