import type { PageEntry } from "../shell/page-entry.ts";
import { ADMISSIONS_PAGES } from "./admissions.ts";
import { DEPLOYMENT_PAGES } from "./deployment.ts";
import { CONTEST_PAGES, EVENT_DAY_PAGES } from "./event-day.ts";
import { DATA_PAGES, SET_UP_PAGES } from "./set-up.ts";
import { ACCOUNT_PAGES, PUBLIC_PAGES } from "./site.ts";
import { TAKING_PART_PAGES } from "./taking-part.ts";

/**
 * Pages that belong to no event. Each top-level path is also a line of `assets/public/_redirects`.
 */
export const SITE_PAGES: readonly PageEntry[] = [
  ...ACCOUNT_PAGES,
  ...PUBLIC_PAGES,
  ...DEPLOYMENT_PAGES,
];

/** In the order of the menus. */
export const EVENT_PAGES: readonly PageEntry[] = [
  ...TAKING_PART_PAGES,
  ...ADMISSIONS_PAGES,
  ...EVENT_DAY_PAGES,
  ...CONTEST_PAGES,
  ...DATA_PAGES,
  ...SET_UP_PAGES,
];
