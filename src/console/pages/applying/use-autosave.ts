import { useEffect, useState } from "preact/hooks";
import { api, isUnreachable, type Schemas } from "../../data/api.ts";
import { forgetting } from "../../data/device.ts";
import { useEvent } from "../../data/event.tsx";
import { readStored, store } from "../../data/storage.ts";
import { useMe } from "../../shell/session.tsx";
import { ownQuestions, readOwn } from "../shared/own-status.ts";
import { Autosave } from "./autosave.ts";
import { EditStore } from "./edits.ts";

const PAUSE_MS = 700;
const RETRY_MS = 5000;

/** Where this device keeps the visitor's unsaved answers to a form. */
export function useEditStore(form: Schemas.Form): EditStore {
  const name = `${useMe().id}.${useEvent().event.id}.${form.key}`;
  const write = (key: string, text: string | null): void => {
    if (!forgetting.signal.aborted) store(key, text);
  };
  return useState(() => new EditStore({ read: readStored, write }, name))[0];
}

/** An `Autosave` that saves after a pause in typing, and catches up on return to the tab. */
export function useAutosave(form: Schemas.Form, saved: Schemas.Registration | undefined): Autosave {
  const { at } = useEvent();
  const { profile } = useMe();
  const edits = useEditStore(form);
  const [, redraw] = useState({});
  const [autosave] = useState(
    () =>
      new Autosave({
        form: form.key,
        keys: ownQuestions(form, "application").map(({ key }) => key),
        saved,
        profile,
        store: edits,
        read: () => readOwn(at, form.kind),
        save: (body) => api.saveOwnRegistration({ ...at, body: { ...body, form: form.key } }),
        submit: (body) => api.submitOwnRegistration({ ...at, body: { ...body, form: form.key } }),
        notify: () => redraw({}),
      }),
  );

  const waiting = autosave.ready.map(({ id }) => id).join();
  useEffect(() => {
    const timer = waiting ? setTimeout(() => autosave.flush(), PAUSE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [waiting]);

  useEffect(() => {
    const listening = new AbortController();
    const catchUp = (): void => void (document.hidden ? autosave.flush() : autosave.refresh());
    function warn(event: BeforeUnloadEvent): void {
      if (autosave.unsaved.length === 0) return;
      void autosave.flush();
      event.preventDefault();
    }
    addEventListener("online", catchUp, listening);
    addEventListener("focus", catchUp, listening);
    addEventListener("beforeunload", warn, listening);
    document.addEventListener("visibilitychange", catchUp, listening);
    const retries = setInterval(
      () => isUnreachable(autosave.failure) && autosave.flush(),
      RETRY_MS,
    );
    return () => {
      listening.abort();
      clearInterval(retries);
      // One last try. Anything still unsaved is there on the next visit.
      void autosave.flush();
    };
  }, []);
  return autosave;
}
