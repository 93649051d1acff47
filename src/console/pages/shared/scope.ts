import { useContext } from "preact/hooks";
import { EventContext } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { type Action, may, useSession } from "../../shell/session.tsx";

export interface Scope {
  /** Absent under `/admin`, where a page is about the whole deployment. */
  at: { event: string } | undefined;
  may(action: Action): boolean;
  when(instant: string): string;
}

/** For the pages that serve both an event and the deployment. */
export function useScope(): Scope {
  const here = useContext(EventContext);
  const { me } = useSession();
  return {
    at: here?.at,
    may: (action) => may(me, action, here?.event),
    when: (instant) => formatInstant(instant, here?.event.timeZone),
  };
}
