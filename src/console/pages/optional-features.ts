// What optional features add to pages that they do not own. No other file imports their folders.
import type { FunctionComponent } from "preact";
import type { Controls } from "./shared/setting-controls.tsx";
import { Reimbursement } from "./travel/reimbursement.tsx";
import { TRAVEL_GROUP, type TravelSettings, travelSettings } from "./travel/settings.tsx";

/**
 * Lines on the status card of someone who is accepted or coming, given their registration's kind.
 */
export const ACCEPTED_LINES: readonly FunctionComponent<{ kind: string }>[] = [Reimbursement];

/** Headings on the settings page. */
export const OPTIONAL_GROUPS = [TRAVEL_GROUP] as const;

/**
 * Applicants load this file too. The settings page passes its controls in, so only staff load
 * those.
 */
export const optionalSettings = (controls: Controls): TravelSettings => ({
  ...travelSettings(controls),
});
