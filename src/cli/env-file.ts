import { existsSync, realpathSync, renameSync, writeFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { readText } from "./text-file.ts";

export type Values = Record<string, string>;

export function readEnvFile(path: string): Values {
  return parseEnv(readText(path)) as Values;
}

/**
 * Changes or adds these lines, and leaves the rest. For values with no space, quote or `#`. The
 * file may hold the only copy of a secret, so it is replaced whole, readable by its owner alone.
 */
export function setInEnvFile(path: string, values: Values): void {
  const current = readEnvFile(path);
  const changes = Object.entries(values).filter(([name, value]) => current[name] !== value);
  if (changes.length === 0) return;
  const file = existsSync(path) ? realpathSync(path) : path;
  let text = readText(file);
  for (const [name, value] of changes) {
    const line = `${name}=${value}`;
    const existing = new RegExp(`^[ \\t]*(export )?${name}[ \\t]*=.*$`, "gm");
    if (name in current) text = text.replace(existing, () => line);
    else text += `${/[^\n]$/.test(text) ? "\n" : ""}${line}\n`;
  }
  writeFileSync(`${file}.new`, text, { mode: 0o600 });
  renameSync(`${file}.new`, file);
}
