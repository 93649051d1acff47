import type { PageEntry } from "../shell/page-entry.ts";

/** Pages that belong to no event. Each top-level path is also a line of `assets/public/_redirects`. */
export const SITE_PAGES: readonly PageEntry[] = [
  // Accounts
  { path: "/sign-in", title: "Sign in", load: () => import("./account/sign-in.tsx") },

  // Public

  // The deployment
];

/** In the order of the menus. */
export const EVENT_PAGES: readonly PageEntry[] = [
  // Applicants
  // Everyone
  // Volunteers, judges and sponsors
  // Admissions
  // Event day
  // Contest
  // Data
  // Set-up
];
