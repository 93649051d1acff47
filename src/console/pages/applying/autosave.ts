import { isUnreachable } from "../../data/api.ts";
import { forgetting } from "../../data/device.ts";
import { readStored, store } from "../../data/storage.ts";
import { fieldErrorsOf } from "../../ui/form.tsx";
import type { AnswerChanges } from "../../ui/questions/model.ts";

const PAUSE_MS = 700;
const RETRY_MS = 5000;

interface Options {
  /** Where unsaved changes are kept on this device. */
  storageKey: string;
  save(changes: AnswerChanges): Promise<void>;
  /** Called whenever there is something new to show. */
  notify(): void;
}

/**
 * Saves changes after a pause in typing, one request at a time. A change stays on the device until
 * the server has it, so that neither a failed save nor a closed tab loses it.
 */
export class Autosave {
  unsaved: AnswerChanges;
  /** By field. A refused answer is not sent again until it changes. The others are still saved. */
  readonly refusals = new Map<string, string>();
  /** Why the last save failed, if the cause was not a refused answer. */
  failure: unknown;

  readonly #options: Options;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #queue = Promise.resolve();
  #isClosed = false;

  constructor(options: Options) {
    this.#options = options;
    this.unsaved = JSON.parse(readStored(options.storageKey) ?? "{}");
  }

  change(changes: AnswerChanges): void {
    for (const key of Object.keys(changes)) this.refusals.delete(`answers.${key}`);
    this.#keep({ ...this.unsaved, ...changes });
    this.#flushIn(PAUSE_MS);
  }

  /** Saves now, after any save that is under way. It never rejects. */
  flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#queue = this.#queue.then(() => this.#send());
    return this.#queue;
  }

  /** One last try. Anything still unsaved is restored on the next visit. */
  close(): void {
    this.#isClosed = true;
    void this.flush();
  }

  /** For when the changes have reached the server some other way. */
  forget(): void {
    this.#keep({});
  }

  #flushIn(delay: number): void {
    clearTimeout(this.#timer);
    if (!this.#isClosed) this.#timer = setTimeout(() => this.flush(), delay);
  }

  #keep(unsaved: AnswerChanges): void {
    const { storageKey, notify } = this.#options;
    this.unsaved = unsaved;
    const isEmpty = Object.keys(unsaved).length === 0;
    if (!forgetting.signal.aborted) store(storageKey, isEmpty ? null : JSON.stringify(unsaved));
    notify();
  }

  async #send(): Promise<void> {
    const sent = Object.fromEntries(
      Object.entries(this.unsaved).filter(([key]) => !this.refusals.has(`answers.${key}`)),
    );
    if (Object.keys(sent).length === 0) return;
    try {
      await this.#options.save(sent);
      this.failure = undefined;
      const since = Object.entries(this.unsaved).filter(([key, value]) => sent[key] !== value);
      this.#keep(Object.fromEntries(since));
    } catch (error) {
      const errors = fieldErrorsOf(error);
      const blamed = Object.keys(sent).filter((key) => errors.has(`answers.${key}`));
      for (const key of blamed.filter((each) => sent[each] === this.unsaved[each])) {
        this.refusals.set(`answers.${key}`, errors.get(`answers.${key}`) ?? "");
      }
      this.failure = blamed.length > 0 ? undefined : error;
      this.#options.notify();
      if (blamed.length > 0) await this.#send();
      else if (isUnreachable(error)) this.#flushIn(RETRY_MS);
    }
  }
}
