import type { FunctionComponent } from "preact";
import type { Schemas } from "../data/api.ts";
import type { Action } from "./session.tsx";

export interface Visit {
  me: Schemas.Me | null;
  /** Absent on a page that belongs to no event. */
  event: Schemas.Event | undefined;
}

/** A page's script is fetched when it is first opened, so applicants never load staff's. */
export interface PageEntry {
  /** For an event's page, what follows `/events/:event`. Parameters are `:name`. */
  path: string;
  title: string;
  /** `tabs` is the bar under the header. Any other word is a heading of the side menu. */
  menu?: "tabs" | "Admissions" | "Event day" | "Contest" | "Data" | "Set-up" | "Deployment";
  /** Without it the page is public. A list means any one of those actions, with the reach `all`. */
  needs?: "session" | readonly Action[];
  /** Leaves it out of the menu while it has nothing to offer. */
  listedWhen?(visit: Visit): boolean;
  load(): Promise<{ default: FunctionComponent }>;
}
