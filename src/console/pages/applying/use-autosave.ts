import { useEffect, useState } from "preact/hooks";
import type { AnswerChanges } from "../../ui/questions/model.ts";
import { Autosave } from "./autosave.ts";

/** An `Autosave` that lasts as long as the page, and saves at once when it is left. */
export function useAutosave(
  storageKey: string,
  save: (changes: AnswerChanges) => Promise<void>,
): Autosave {
  const [, redraw] = useState({});
  const [autosave] = useState(() => new Autosave({ storageKey, save, notify: () => redraw({}) }));

  useEffect(() => {
    const listening = new AbortController();
    const flush = (): void => void autosave.flush();
    function warn(event: BeforeUnloadEvent): void {
      if (Object.keys(autosave.unsaved).length === 0) return;
      flush();
      event.preventDefault();
    }
    addEventListener("online", flush, listening);
    addEventListener("beforeunload", warn, listening);
    document.addEventListener("visibilitychange", flush, listening);
    flush();
    return () => {
      listening.abort();
      autosave.close();
    };
  }, [autosave]);
  return autosave;
}
