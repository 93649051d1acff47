import { ApiError, type Schemas } from "../../../sdk/index.ts";
import { type Conflict, isSame } from "../../data/merge.ts";
import { type AnswerChanges, type Answers, withChanges } from "../../ui/questions/model.ts";
import {
  type Edit,
  type EditStore,
  editId,
  isContinuedBy,
  isSameAnswer,
  rebased,
  type Value,
} from "./edits.ts";

type Registration = Schemas.Registration;

type Write = (body: { answers: AnswerChanges; version: number }) => Promise<Registration>;

export interface Options {
  form: string;
  /** The keys of the questions on the page. */
  keys: readonly string[];
  saved: Registration | undefined;
  /** What a first save fills the draft in from. */
  profile: Answers;
  store: EditStore;
  read(): Promise<Registration | undefined>;
  save: Write;
  submit: Write;
  /** Called whenever there is something new to show. */
  notify(): void;
}

/** How often a save is tried again while other devices keep getting in first. */
const MAX_ROUNDS = 8;

const isStale = (error: unknown): boolean =>
  error instanceof ApiError && error.code === "version_conflict";

/**
 * A draft as one tab holds it: the server's last copy, with this device's edits laid over it. An
 * edit stays on the device until the server has it, and is sent only while the server still holds
 * the answer that it was typed over. Otherwise it is a conflict, which the person settles.
 */
export class Autosave {
  saved: Registration | undefined;
  /** By field. A refused answer is not sent again until it changes. The others are still saved. */
  readonly refusals = new Map<string, string>();
  /** Why the last save or read failed, if the cause was not a refused answer. */
  failure: unknown;
  /** How often a change made elsewhere has reached the screen. */
  arrivals = 0;

  readonly #options: Options;
  #edits: Edit[];
  /** What was typed stays as typed, for as long as the server holds its tidied form of it. */
  readonly #typed = new Map<string, { value: Value; stored: Value }>();
  readonly #uploads = new Set<Promise<unknown>>();
  /** The consents as the last Submit sent them. An unticked box looks the same with a No stored. */
  #consents: AnswerChanges = {};
  #mustRead = false;
  /** One request at a time, so that no reply can overtake a later one. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: Options) {
    this.#options = options;
    this.saved = options.saved;
    this.#edits = options.store.load();
    this.#merge();
  }

  /** What the screen shows. */
  get answers(): Answers {
    const typed = [...this.#typed].filter(([key, { stored }]) => isSame(stored, this.#stored(key)));
    return withChanges(this.saved?.answers ?? this.#options.profile, {
      ...Object.fromEntries(typed.map(([key, { value }]) => [key, value])),
      ...valuesOf(this.unsaved),
    });
  }

  /** One edit for each answer. An older one, left by another tab, has its turn afterwards. */
  get unsaved(): Edit[] {
    return this.#options.keys.flatMap((key) => this.#edits.find((edit) => edit.key === key) ?? []);
  }

  get conflicts(): Conflict<Value>[] {
    return this.unsaved
      .filter((edit) => this.#isInConflict(edit))
      .map(({ key, value }) => ({ key, mine: value, theirs: this.#stored(key) }));
  }

  /** The edits that the next save will send. */
  get ready(): Edit[] {
    return this.unsaved.filter(
      (edit) => !this.#isInConflict(edit) && !this.refusals.has(`answers.${edit.key}`),
    );
  }

  /** It has been submitted or moved to another form, so this tab can add nothing to it. */
  get isOver(): boolean {
    const { saved } = this;
    return saved !== undefined && (saved.submittedAt !== null || saved.form !== this.#options.form);
  }

  change(changes: AnswerChanges): void {
    for (const [key, value] of Object.entries(changes)) this.#edit(key, { value });
    this.#keep();
  }

  /** Settles the conflicts that the person was shown. One that has moved on since comes back. */
  choose(shown: readonly Conflict<Value>[], chosen: AnswerChanges): void {
    for (const { key, mine, theirs } of shown) {
      if (!this.unsaved.some((edit) => edit.key === key && isSame(edit.value, mine))) continue;
      this.#edit(key, { value: chosen[key] ?? null, base: theirs, sent: undefined });
    }
    this.#keep();
  }

  /** Saves what is ready. It never rejects: see `failure`. */
  flush(): Promise<void> {
    return this.#inTurn(() => this.#sync()).catch(() => {});
  }

  /** Fetches what changed elsewhere, then saves. */
  refresh(): Promise<void> {
    return this.#inTurn(() => {
      this.#mustRead = true;
      return this.#sync();
    }).catch(() => {});
  }

  /** Runs an upload or a removal once there is a draft for it, and takes note of its outcome. */
  async changeFiles(change: () => Promise<Registration["files"]>): Promise<void> {
    const done = this.#inTurn(() => this.#sync({ mustExist: true }))
      .then(change)
      .then((changed) =>
        this.#inTurn(async () => {
          if (this.saved)
            this.saved = { ...this.saved, files: { ...this.saved.files, ...changed } };
          this.#mustRead = true;
        }),
      );
    this.#uploads.add(done);
    await done.finally(() => this.#uploads.delete(done));
  }

  /** Waits for the uploads that are under way. Gives false if one failed. */
  async uploadsArrive(): Promise<boolean> {
    const outcomes = await Promise.allSettled(this.#uploads);
    return outcomes.every(({ status }) => status === "fulfilled");
  }

  /**
   * Submits what the screen shows, with each consent as its box stands. Gives false, having sent
   * nothing, if there is a conflict or `arrivals` is no longer what the person saw.
   */
  submit(arrivalsSeen: number, consents: AnswerChanges = {}): Promise<boolean> {
    return this.#inTurn(async () => {
      this.#consents = consents;
      for (let round = 1; ; round += 1) {
        if (this.#mustRead) await this.#read();
        if (this.arrivals !== arrivalsSeen || this.conflicts.length > 0) return false;
        // An earlier try may have arrived although its reply did not.
        if (this.isOver) return this.saved?.submittedAt !== null && this.unsaved.length === 0;
        try {
          await this.#write(this.#options.submit, this.unsaved, consents);
          return true;
        } catch (error) {
          if (!isStale(error) || round === MAX_ROUNDS) throw error;
        }
      }
    });
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.#queue.then(work).finally(this.#options.notify);
    this.#queue = done.catch(() => {});
    return done;
  }

  #stored(key: string): Value {
    return (this.saved?.answers ?? this.#options.profile)[key] ?? null;
  }

  #isInConflict({ key, base }: Edit): boolean {
    return !isSame(base, this.#stored(key));
  }

  #edit(key: string, change: Partial<Edit> & Pick<Edit, "value">): void {
    const former = this.#edits.find((edit) => edit.key === key);
    const edit = { key, base: this.#stored(key), ...former, ...change, id: editId() };
    this.#edits = [edit, ...this.#edits.filter((each) => each !== former)];
    this.refusals.delete(`answers.${key}`);
  }

  #keep(): void {
    this.#options.store.keep(this.#edits);
    this.#options.notify();
  }

  /** Drops the edits that the server's copy already holds. */
  #merge(): void {
    this.#edits = this.#edits.flatMap((edit) => {
      const { key, value } = edit;
      const stored = this.#stored(key);
      const isHeld = isSameAnswer(value, stored);
      if (isHeld && !this.#typed.has(key)) this.#typed.set(key, { value, stored });
      const next = rebased(edit, stored);
      return isHeld || (this.#isInConflict(next) && isContinuedBy(edit, stored)) ? [] : next;
    });
    for (const field of this.refusals.keys()) {
      if (!this.#edits.some(({ key }) => field === `answers.${key}`)) this.refusals.delete(field);
    }
    this.#keep();
  }

  async #read(): Promise<void> {
    const latest = await this.#options.read();
    const [answers, files] = [this.answers, this.saved?.files ?? {}];
    this.saved = latest;
    this.#mustRead = false;
    for (const { key } of this.unsaved) this.#typed.delete(key);
    this.#merge();
    const now = this.answers;
    const differs = (key: string): boolean =>
      !isSame(answers[key] ?? this.#consents[key], now[key] ?? this.#consents[key]);
    const hasOtherFiles = this.#uploads.size === 0 && !isSame(files, latest?.files ?? {});
    if (hasOtherFiles || this.#options.keys.some(differs)) this.arrivals += 1;
  }

  async #write(write: Write, edits: readonly Edit[], besides: AnswerChanges = {}): Promise<void> {
    const sent = valuesOf(edits);
    this.#edits = this.#edits.map((edit) =>
      edits.includes(edit) ? { ...edit, sent: edit.value } : edit,
    );
    this.#keep();
    const version = this.saved?.version ?? 0;
    try {
      this.#confirm(await write({ answers: { ...besides, ...sent }, version }), sent);
    } catch (error) {
      // After any other failure the write may have been stored.
      const wasRefused = error instanceof ApiError && error.status < 500;
      this.#mustRead = !wasRefused || isStale(error);
      throw error;
    }
  }

  /** The write named a version, so all that differs in `saved` is this tab's own doing. */
  #confirm(saved: Registration, sent: AnswerChanges): void {
    const current = this.unsaved.filter((edit) => !this.#isInConflict(edit));
    this.saved = saved;
    this.#edits = this.#edits.flatMap((edit) => {
      if (!current.includes(edit)) return edit;
      const { key, value } = edit;
      const stored = this.#stored(key);
      if (!(key in sent && isSame(value, sent[key])))
        return { ...edit, base: stored, sent: undefined };
      this.#typed.set(key, { value, stored });
      return [];
    });
    this.#merge();
  }

  async #sync({ mustExist = false } = {}): Promise<void> {
    try {
      for (let round = 1; ; round += 1) {
        if (this.#mustRead) await this.#read();
        const { ready } = this;
        if (this.isOver || (ready.length === 0 && (this.saved || !mustExist))) break;
        try {
          await this.#write(this.#options.save, ready);
          // What was typed meanwhile waits for its own pause.
          break;
        } catch (error) {
          if (round === MAX_ROUNDS || !(isStale(error) || this.#blame(error, ready))) throw error;
        }
      }
      this.failure = undefined;
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }

  /** Marks the answers that a refusal names, so that the rest can be saved without them. */
  #blame(error: unknown, sent: readonly Edit[]): boolean {
    const faults = (error instanceof ApiError ? error.errors : []).filter(({ field }) =>
      sent.some(({ key }) => field === `answers.${key}`),
    );
    for (const { field, message } of faults) {
      const { id } = sent.find(({ key }) => field === `answers.${key}`) ?? {};
      if (this.#edits.some((edit) => edit.id === id)) this.refusals.set(field, message);
    }
    return faults.length > 0;
  }
}

function valuesOf(edits: readonly Edit[]): AnswerChanges {
  return Object.fromEntries(edits.map(({ key, value }) => [key, value]));
}
