import { useCallback, useEffect, useRef, useState } from "preact/hooks";

export interface Load<Value> {
  /** Kept while a reload runs, so that the page does not flicker. */
  value: Value | undefined;
  error: unknown;
  busy: boolean;
  reload(): Promise<void>;
  /** Shows a value that a write returned, without asking again. */
  set(value: Value): void;
}

type State<Value> = Pick<Load<Value>, "value" | "error" | "busy">;

/** Runs `load` now and whenever `inputs` change. Only the latest run's result counts. */
export function useLoad<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
): Load<Value> {
  const [state, setState] = useState<State<Value>>({
    value: undefined,
    error: undefined,
    busy: true,
  });
  const latest = useRef({ load, run: 0 });
  latest.current.load = load;

  const reload = useCallback(async (): Promise<void> => {
    const run = ++latest.current.run;
    setState(({ value }) => ({ value, error: undefined, busy: true }));
    const result = await latest.current.load().then(
      (value) => ({ value, error: undefined }),
      (error: unknown) => ({ value: undefined, error }),
    );
    if (run === latest.current.run) setState({ ...result, busy: false });
  }, []);

  const set = useCallback((value: Value): void => {
    latest.current.run += 1;
    setState({ value, error: undefined, busy: false });
  }, []);

  useEffect(() => void reload(), [reload, ...inputs]);
  return { ...state, reload, set };
}

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface Paged<Loaded> extends Load<Loaded> {
  /** Appends the next page. */
  more(): Promise<void>;
}

export function usePaged<Loaded extends Page<unknown>>(
  pageAt: (cursor: string | undefined) => Promise<Loaded>,
  inputs: readonly unknown[],
): Paged<Loaded> {
  const list = useLoad(() => pageAt(undefined), inputs);
  const shown = useRef(list.value);
  shown.current = list.value;

  async function more(): Promise<void> {
    const before = shown.current;
    if (!before?.nextCursor) return;
    const { items, nextCursor } = await pageAt(before.nextCursor);
    if (shown.current === before)
      list.set({ ...before, items: [...before.items, ...items], nextCursor });
  }
  return { ...list, more };
}
