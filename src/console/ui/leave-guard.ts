// Asks before unsaved work is left behind: by a link, the Back button, a reload or closing the tab.
import { useEffect, useRef } from "preact/hooks";
import { confirm } from "./confirm.tsx";

const guards = new Set<() => boolean>();

/** The address of the page that is showing, which `location` has lost by the time of `popstate`. */
let shownUrl = location.href;
let hasAgreed = false;

const mustAsk = (): boolean => !hasAgreed && [...guards].some((isUnsaved) => isUnsaved());

/** True if nothing is unsaved, or the person chooses to lose it. */
export async function mayLeave(): Promise<boolean> {
  if (!mustAsk()) return true;
  const agrees = await confirm({
    title: "Leave without saving?",
    detail: "What you changed on this page has not been saved.",
    action: "Leave",
    danger: true,
  });
  hasAgreed = agrees;
  return agrees;
}

function leadsAway(event: MouseEvent, link: HTMLAnchorElement): boolean {
  const opensBeside = event.ctrlKey || event.metaKey || event.shiftKey || link.target === "_blank";
  const isPage = link.origin === location.origin && !link.hasAttribute("download");
  return isPage && !opensBeside && link.pathname !== location.pathname;
}

async function askAtLink(event: MouseEvent): Promise<void> {
  shownUrl = location.href;
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (!link || !leadsAway(event, link) || !mustAsk()) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (await mayLeave()) link.click();
}

async function askAtBack(event: PopStateEvent): Promise<void> {
  if (new URL(shownUrl).pathname === location.pathname || !mustAsk()) return;
  // The browser has moved already, so put the page's address back while the person decides.
  event.stopImmediatePropagation();
  history.pushState(null, "", shownUrl);
  if (await mayLeave()) history.back();
}

// These capture, so that they run before the router's own listeners.
addEventListener("click", askAtLink, { capture: true });
addEventListener("popstate", askAtBack, { capture: true });
addEventListener("beforeunload", (event) => mustAsk() && event.preventDefault());
addEventListener("input", () => {
  shownUrl = location.href;
  hasAgreed = false;
});

/** A `Form` does this for its own controls. Call it for work that is held anywhere else. */
export function useLeaveGuard(hasUnsavedChanges: boolean | (() => boolean)): void {
  const latest = useRef(hasUnsavedChanges);
  latest.current = hasUnsavedChanges;
  useEffect(() => {
    const isUnsaved = (): boolean =>
      typeof latest.current === "function" ? latest.current() : latest.current;
    guards.add(isUnsaved);
    shownUrl = location.href;
    hasAgreed = false;
    return () => void guards.delete(isUnsaved);
  }, []);
}
