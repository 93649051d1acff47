// All features' settings as one object, which is how the native API shows and takes them.

import * as z from "zod";
import { MANIFESTS, type SettingsShape } from "../../manifests.ts";

const groups = MANIFESTS.flatMap(({ settings }) => settings ?? []);

const shape: SettingsShape = Object.assign({}, ...groups.map((group) => group.shape));

export const eventSettingsSchema = z.strictObject(shape);

export type EventSettings = z.output<typeof eventSettingsSchema>;

export const DEFAULT_EVENT_SETTINGS: EventSettings = Object.assign(
  {},
  ...groups.map(({ defaults }) => defaults),
);
