import type { CompatibleApi } from "./framework/api.ts";

export const COMPATIBLE_APIS: readonly CompatibleApi[] = [
  // Single-event systems
  // Systems that span events
];
