import { useEffect, useState } from "preact/hooks";
import { forgetting } from "../../data/device.ts";
import { useEvent } from "../../data/event.tsx";
import { type Load, useLoad } from "../../data/use-load.ts";
import { Desk } from "./desk.ts";

const SYNC_EVERY_MS = 10_000;

/** The event's desk on this device, which syncs for as long as the page is open. */
export function useDesk(): Load<Desk> {
  const { event } = useEvent();
  const [, redraw] = useState({});
  const opened = useLoad(() => new Desk(event, () => redraw({})).open(), [event.id]);
  const desk = opened.value;

  useEffect(() => {
    if (!desk) return;
    // Only those who open the scanner get the service worker. It is needed only to reload offline.
    navigator.serviceWorker?.register("/service-worker.js").catch(console.warn);
    const leaving = new AbortController();
    const { signal } = leaving;
    addEventListener("online", () => desk.sync(), { signal });
    addEventListener("offline", () => desk.setOnline(false), { signal });
    forgetting.signal.addEventListener("abort", () => desk.dropRoster(), { signal });
    const timer = setInterval(() => forgetting.signal.aborted || desk.sync(), SYNC_EVERY_MS);
    void desk.sync();
    return () => {
      leaving.abort();
      clearInterval(timer);
    };
  }, [desk]);
  return opened;
}
