// Answers that were changed on this device and that the server has not confirmed. Like
// `autosave.ts`, this uses nothing of the browser, so tests run it against the Worker.
import { isSame } from "../../data/merge.ts";
import type { Answer, AnswerChanges } from "../../ui/questions/model.ts";

/** Null is no answer. */
export type Value = Answer | null;

export interface Edit {
  /** New with every keystroke, so that a tab can tell its own edits from another tab's. */
  id: string;
  key: string;
  value: Value;
  /** The server's answer that the person saw, and so the only one that this edit may replace. */
  base: Value;
  /** What went out in a save that has had no reply, and that may have been stored. */
  sent?: Value | undefined;
}

/** The server trims text and takes a blank as no answer. */
function tidied(value: Value): Value {
  return typeof value === "string" ? value.trim() || null : value;
}

export const isSameAnswer = (a: Value, b: Value): boolean => isSame(tidied(a), tidied(b));

/** Whether the edit only added to a text, and `stored` has that addition and more after it. */
export function isContinuedBy({ base, value }: Edit, stored: Value): boolean {
  const [before, mine] = [base ?? "", tidied(value)];
  if (typeof before !== "string" || typeof mine !== "string") return false;
  return typeof stored === "string" && mine.startsWith(before) && stored.startsWith(mine);
}

/** The edit, resting on its own earlier save if `stored` shows that this did arrive. */
export function rebased(edit: Edit, stored: Value): Edit {
  const { sent } = edit;
  const hasArrived =
    sent !== undefined && (isSameAnswer(sent, stored) || stored === `https://${tidied(sent)}`);
  return hasArrived ? { ...edit, base: stored, sent: undefined } : edit;
}

export interface DeviceStorage {
  read(name: string): string | null;
  /** Null removes it. */
  write(name: string, text: string | null): void;
}

/** One draft's edits in the device's storage, which all of its tabs share. */
export class EditStore {
  readonly #storage: DeviceStorage;
  readonly #name: string;
  /** The ids of the edits that this tab last read or wrote. */
  #held = new Set<string>();

  constructor(storage: DeviceStorage, name: string) {
    this.#storage = storage;
    this.#name = name;
  }

  /** Newest first. Two tabs may each have left an edit of the same answer. */
  load(): Edit[] {
    // 0.1.0 kept bare answers, with no note of what they replaced. So they can only fill a blank.
    const bare = this.#read<AnswerChanges>("draft", {});
    const edits = [
      ...this.#read<Edit[]>("edits", []),
      ...Object.entries(bare).map(([key, value]) => ({ id: editId(), key, value, base: null })),
    ];
    this.#storage.write(`draft.${this.#name}`, null);
    this.#held = new Set(edits.map(({ id }) => id));
    this.keep(edits);
    return edits;
  }

  /** Replaces this tab's edits, and leaves those of other tabs. */
  keep(edits: readonly Edit[]): void {
    const others = this.#read<Edit[]>("edits", []).filter(({ id }) => !this.#held.has(id));
    const all = [...edits, ...others];
    this.#storage.write(`edits.${this.#name}`, all.length > 0 ? JSON.stringify(all) : null);
    this.#held = new Set(edits.map(({ id }) => id));
  }

  #read<Stored>(prefix: string, otherwise: Stored): Stored {
    try {
      return JSON.parse(this.#storage.read(`${prefix}.${this.#name}`) ?? "null") ?? otherwise;
    } catch {
      return otherwise;
    }
  }
}

/** Not `crypto.randomUUID`, which a page served over plain HTTP lacks. */
export const editId = (): string => crypto.getRandomValues(new Uint32Array(2)).join("-");
