import type { VNode } from "preact";
import { LocationProvider, useLocation } from "preact-iso";
import { isLogoutPending } from "./data/logout.ts";
import { useLoad } from "./data/use-load.ts";
import { SessionEnded } from "./pages/accounts/session-ended.tsx";
import { EventFrame } from "./shell/event-frame.tsx";
import { Frame } from "./shell/frame.tsx";
import { Home } from "./shell/home.tsx";
import { loadMe, SessionContext } from "./shell/session.tsx";
import { SigningOut } from "./shell/signing-out.tsx";
import { EVENT_PAGES, SITE_PAGES } from "./site-map/index.ts";
import { Confirmations } from "./ui/confirm.tsx";
import { Loaded } from "./ui/loaded.tsx";
import { Toasts } from "./ui/toast.tsx";

// Links to anything else, such as a download or the API reference, are left to the browser.
const CONSOLE_PATHS = /^\/(?!api\/|docs|dev\/|openapi)/;

function Screen(): VNode {
  const { path } = useLocation();
  const [, slug, rest] = /^\/events\/([^/]+)(.*)$/.exec(path) ?? [];
  if (slug) return <EventFrame key={slug} slug={slug} path={rest || "/"} pages={EVENT_PAGES} />;
  return path === "/" ? <Home /> : <Frame path={path} pages={SITE_PAGES} base="" />;
}

export function App(): VNode {
  const me = useLoad(loadMe, []);
  if (me.value === undefined && isLogoutPending()) return <SigningOut retry={me.reload} />;
  return (
    <LocationProvider scope={CONSOLE_PATHS}>
      <Loaded of={me} alone>
        {(value) => (
          <SessionContext.Provider value={{ me: value, refresh: me.reload }}>
            {value && <SessionEnded key={value.id} me={value} />}
            <Screen />
          </SessionContext.Provider>
        )}
      </Loaded>
      <Confirmations />
      <Toasts />
    </LocationProvider>
  );
}
