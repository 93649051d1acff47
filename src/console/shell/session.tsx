import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { ApiError, api, type Schemas } from "../data/api.ts";
import { forgetDevice, remembered } from "../data/device.ts";
import { countWaitingScans, forgetRosters } from "../data/door-store.ts";
import { counted } from "../data/format.ts";
import { logOut } from "../data/logout.ts";
import { expectAccount } from "../data/session-end.ts";
import { confirm } from "../ui/confirm.tsx";

export type Action = Schemas.Grant["action"];

export interface Session {
  me: Schemas.Me | null;
  /** Call it after signing in, or after anything else that changes who the visitor is. */
  refresh(): Promise<void>;
}

export const SessionContext = createContext<Session>({ me: null, refresh: async () => {} });

export function useSession(): Session {
  return useContext(SessionContext);
}

/** The visitor, on a page that needs a session. */
export function useMe(): Schemas.Me {
  const { me } = useSession();
  if (!me) throw new Error("This page needs a session.");
  return me;
}

export async function loadMe(): Promise<Schemas.Me | null> {
  const me = await remembered("me", () =>
    api.getMe().catch(async (error: unknown) => {
      if (!(error instanceof ApiError && error.status === 401)) throw error;
      await forgetRosters().catch(console.warn);
      return null;
    }),
  );
  expectAccount(me?.id);
  return me;
}

export async function mayLoseWaitingScans(action: string): Promise<boolean> {
  const waiting = await countWaitingScans().catch(() => 0);
  if (waiting === 0) return true;
  return confirm({
    title: `${counted(waiting, "scan")} not uploaded`,
    detail:
      "They will be deleted from this device. To keep them, open the scanner with a connection first.",
    action,
    danger: true,
  });
}

/** Clears this device's data first, so that it is cleared even with no network. */
export async function signOut(leave: () => void = () => location.assign("/")): Promise<void> {
  if (!(await mayLoseWaitingScans("Sign out anyway"))) return;
  await forgetDevice();
  // A logout that fails stays pending, and the next page to load says so.
  await logOut().catch(console.warn);
  leave();
}

/** Whether to offer something. The server decides whether it is allowed. */
export function may(me: Schemas.Me | null, action: Action, event?: { id: string }): boolean {
  const there = me?.eventGrants.find(({ eventId }) => eventId === event?.id);
  const grants = there?.grants ?? me?.grants ?? [];
  return grants.some((grant) => grant.action === action && grant.reach === "all");
}

/** Where to go after signing in. Only a path of this site will do. */
export function nextPath(): string {
  const next = URL.parse(new URLSearchParams(location.search).get("next") ?? "/", location.origin);
  return next?.origin === location.origin
    ? next.pathname.replace(/^\/+/, "/") + next.search + next.hash
    : "/";
}
