import { invalidField } from "../core/kernel/refusals.ts";
import type { Preset } from "../core/workflows/events/preset.ts";
import { hackerApi } from "./hackerapi/index.ts";
import { hackthe6ix, hackthe6ix2023 } from "./hackthe6ix/index.ts";
import { lcs } from "./lcs.ts";
import { losAltos } from "./los-altos.ts";
import { mlh } from "./mlh.ts";
import { open } from "./open.ts";

export const PRESETS: readonly Preset[] = [
  mlh,
  open,
  losAltos,
  hackthe6ix,
  hackthe6ix2023,
  lcs,
  hackerApi,
];

/** `field` is where the request gave the name. */
export function presetNamed(name: string, field: string): Preset {
  const preset = PRESETS.find((candidate) => candidate.name === name);
  if (preset) return preset;
  const known = PRESETS.map((candidate) => candidate.name).join(", ");
  throw invalidField(field, `There is no preset "${name}". Choose from ${known}.`);
}

export function presetsNamed(names: readonly string[]): Preset[] {
  return names.map((name) => presetNamed(name, "presets"));
}
