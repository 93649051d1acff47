import { createContext, type VNode } from "preact";
import { useContext, useEffect, useErrorBoundary, useRef } from "preact/hooks";
import type { Schemas } from "../data/api.ts";
import { useLoad } from "../data/use-load.ts";
import { Empty } from "../ui/display.tsx";
import { Failed, Loaded } from "../ui/loaded.tsx";
import { Header } from "./header.tsx";
import { SideMenu, Tabs } from "./menus.tsx";
import type { PageEntry, Visit } from "./page-entry.ts";
import { Redirect, signInPath } from "./redirect.tsx";
import { may, useSession } from "./session.tsx";

const ParamsContext = createContext<Record<string, string>>({});

/** The value of `:name` in the page's path. */
export function useParam(name: string): string {
  return useContext(ParamsContext)[name] ?? "";
}

function paramsIn(path: string, entry: PageEntry): Record<string, string> | undefined {
  const match = new RegExp(`^${entry.path.replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`).exec(path);
  return match ? { ...match.groups } : undefined;
}

function isOpenTo({ me, event }: Visit, { needs }: PageEntry): boolean {
  if (needs === undefined) return true;
  return needs === "session" ? me !== null : needs.some((action) => may(me, action, event));
}

function LazyPage({ entry }: { entry: PageEntry }): VNode {
  const module = useLoad(entry.load, []);
  const [crash] = useErrorBoundary();
  if (crash) return <Failed error={crash} retry={() => location.reload()} />;
  // A browser remembers a failed import, so only a reload tries it again.
  const retrying = { ...module, reload: async () => location.reload() };
  return <Loaded of={retrying}>{({ default: Page }) => <Page />}</Loaded>;
}

function Content({ entry, visit }: { entry: PageEntry | undefined; visit: Visit }): VNode {
  if (entry && isOpenTo(visit, entry)) return <LazyPage entry={entry} />;
  if (entry && !visit.me) return <Redirect to={signInPath()} />;
  return (
    <>
      <h1>{entry?.title ?? "Page not found"}</h1>
      <Empty title={entry ? "This page is not for your role" : "There is nothing at this address"}>
        <a href="/">Go to the start</a>
      </Empty>
    </>
  );
}

interface Props {
  path: string;
  pages: readonly PageEntry[];
  /** What comes before each page's own path. */
  base: string;
  event?: Schemas.Event;
}

export function Frame({ path, pages, base, event }: Props): VNode {
  const visit = { me: useSession().me, event };
  const entry = pages.find((candidate) => paramsIn(path, candidate));
  const name = event?.name ?? "Hackdesk";
  const listed = pages.filter(
    (page) => page.menu && isOpenTo(visit, page) && (page.listedWhen?.(visit) ?? true),
  );
  const inSideMenu = listed.filter(({ menu }) => menu !== "tabs");
  const hasSideMenu = /^\/(manage|admin)\b/.test(path) && inSideMenu.length > 0;

  useEffect(() => {
    document.title = entry ? `${entry.title} · ${name}` : name;
  }, [entry, name]);

  // Do what a full page load would, for someone using a keyboard or a screen reader.
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [path]);

  return (
    <>
      <button type="button" class="skip-link" onClick={() => main.current?.focus()}>
        Skip to content
      </button>
      <Header name={name} home={base || "/"}>
        {event && <Tabs pages={listed} base={base} path={path} />}
      </Header>
      <div class={hasSideMenu ? "with-side-menu" : undefined}>
        {hasSideMenu && <SideMenu pages={inSideMenu} base={base} path={path} />}
        <main ref={main} class="page" tabIndex={-1}>
          <ParamsContext.Provider value={(entry && paramsIn(path, entry)) ?? {}}>
            <Content key={path} entry={entry} visit={visit} />
          </ParamsContext.Provider>
        </main>
      </div>
    </>
  );
}
