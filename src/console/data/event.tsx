import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Action } from "../shell/session.tsx";
import type { Schemas } from "./api.ts";

export interface EventScope {
  event: Schemas.Event;
  /** Spread into a call of the API: `api.getOwnProject({ ...at })`. */
  at: { event: string };
  /** The console's path of one of the event's pages. */
  pathTo(page: string): string;
  may(action: Action): boolean;
  setEvent(event: Schemas.Event): void;
}

export const EventContext = createContext<EventScope | null>(null);

export function useEvent(): EventScope {
  const scope = useContext(EventContext);
  if (!scope) throw new Error("This page belongs under /events/:event.");
  return scope;
}
