import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";

export type Values = Record<string, string>;

export function readEnvFile(path: string): Values {
  return existsSync(path) ? (parseEnv(readFileSync(path, "utf8")) as Values) : {};
}

/** For values with no space, quote or `#`. A new file is readable by its owner alone. */
export function addToEnvFile(path: string, values: Values): void {
  const lines = Object.entries(values).map(([name, value]) => `${name}=${value}\n`);
  if (lines.length === 0) return;
  const endsMidLine = existsSync(path) && /[^\n]$/.test(readFileSync(path, "utf8"));
  appendFileSync(path, (endsMidLine ? "\n" : "") + lines.join(""), { mode: 0o600 });
}
