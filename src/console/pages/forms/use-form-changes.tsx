// How the editor saves. Each change is made to the latest copy of the form, so that it undoes nobody
// else's, and is shown with its consequences first.
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { api, isRefusal, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { changedFields } from "../../data/merge.ts";
import { confirm, NotSaved } from "../../ui/confirm.tsx";
import { Consequences } from "../../ui/consequences.tsx";
import type { Question } from "../../ui/questions/model.ts";
import { settleConflicts } from "../../ui/save-changes.ts";
import { atControls, keyFor } from "../shared/form-input.ts";
import { confirmRemoval, UseList } from "../uses/uses.tsx";
import { FIELD_WORDING } from "./field-wording.ts";

type Form = Schemas.Form;
export type ListName = "questions" | "rubric";
export type Item = Question | Schemas.RubricCategory;

type Preview = Awaited<ReturnType<typeof api.saveForm>>;
type Edit = (latest: Form) => Partial<Form> | Promise<Partial<Form>>;

function listed({ consequences = [] }: Preview): VNode {
  const items = consequences.map(({ message, people, examples }) => ({
    message,
    howMany: people === null ? "Some people" : counted(people, "person", "people"),
    names: examples,
    count: people ?? 0,
  }));
  return <Consequences items={items} />;
}

async function askIfAnyoneIsAffected(preview: Preview): Promise<boolean> {
  const { consequences = [], uses = [] } = preview;
  if (consequences.length + uses.length === 0) return true;
  return confirm({
    title: "Save this change?",
    detail: (
      <div class="stack">
        {listed(preview)}
        <UseList uses={uses} />
      </div>
    ),
    action: "Save the change",
  });
}

/** What the person changed in `seen`, laid over `latest`. They choose where both changed a field. */
async function merged<Fields extends object>(
  seen: Fields,
  typed: Partial<Fields>,
  latest: Fields,
): Promise<Fields> {
  // A field that was emptied is undefined, which would not count as a change.
  const given = Object.fromEntries(
    Object.entries(typed).map(([key, value]) => [key, value ?? null]),
  );
  const changes = changedFields(seen, given as Partial<Fields>);
  return { ...latest, ...(await settleConflicts(seen, changes, latest, FIELD_WORDING)) };
}

const withoutNulls = (item: Item): Item =>
  Object.fromEntries(Object.entries(item).filter(([, value]) => value !== null)) as Item;

/** Answers and marks stay under a removed key, and other forms' answers can move here with a draft. */
async function unusedKey(at: { event: string }, list: ListName, label: string): Promise<string> {
  const { items } = await api.listForms(at);
  const taken = items.flatMap((form) => [...(form[list] ?? []), ...(form.removed?.[list] ?? [])]);
  return keyFor(label, taken);
}

interface FormChanges {
  setOptions(options: Partial<Form>): Promise<void>;
  /** `seen` is the item as its dialog showed it. A new one has an empty key. */
  put(list: ListName, seen: Item, typed: Item): Promise<void>;
  swap(list: ListName, keys: string[]): Promise<void>;
  remove(list: ListName, item: Item): Promise<void>;
  restore(list: ListName, item: Item): Promise<void>;
}

export function useFormChanges(form: Form, show: (form: Form) => void): FormChanges {
  const { at } = useEvent();
  const which = { ...at, form: form.key };
  const lastChange = useRef<Promise<unknown>>(Promise.resolve());

  async function attempt(edit: Edit, ask: typeof askIfAnyoneIsAffected): Promise<boolean> {
    const latest = await api.getForm(which);
    const body = { ...latest, ...(await edit(latest)) };
    try {
      if (!(await ask(await api.saveForm({ ...which, query: { dryRun: true }, body }))))
        return false;
      show(await api.saveForm({ ...which, body }));
      return true;
    } catch (error) {
      if (isRefusal(error, "version_conflict")) return attempt(edit, ask);
      throw error;
    }
  }

  /** One at a time. Gives false if the person thought better of it. */
  function change(edit: Edit, ask = askIfAnyoneIsAffected): Promise<boolean> {
    const done = lastChange.current.then(() => attempt(edit, ask));
    lastChange.current = done.catch(() => undefined);
    return done;
  }

  const itemsOf = (latest: Form, list: ListName): Item[] => latest[list] ?? [];

  return {
    async setOptions(options) {
      if (!(await change((latest) => merged(form, options, latest)))) throw new NotSaved();
    },

    async put(list, seen, typed) {
      let index = 0;
      async function edit(latest: Form): Promise<Partial<Form>> {
        const items = itemsOf(latest, list);
        const stored = items.find(({ key }) => key === seen.key);
        if (seen.key && !stored) {
          show(latest);
          throw new Error("Someone has removed this meanwhile. Put it back from “Removed” first.");
        }
        index = stored ? items.indexOf(stored) : items.length;
        const item = stored
          ? withoutNulls(await merged(seen, typed, stored))
          : { ...typed, key: typed.key || (await unusedKey(at, list, typed.label)) };
        const old = latest.removed?.[list].find(({ key }) => key === item.key);
        if (old)
          throw new Error(`That key belongs to “${old.label}”. Put it back, or use another.`);
        return { [list]: items.toSpliced(index, 1, item) };
      }
      const isSaved = await change(edit).catch((error) => atControls(`${list}.${index}.`)(error));
      if (!isSaved) throw new NotSaved();
    },

    async swap(list, keys) {
      await change((latest) => {
        const items = itemsOf(latest, list);
        const pair = items.filter(({ key }) => keys.includes(key));
        const otherOf = (item: Item): Item => pair.find((other) => other !== item) ?? item;
        return { [list]: items.map((item) => (pair.includes(item) ? otherOf(item) : item)) };
      });
    },

    async remove(list, { key, label }) {
      const kind = list === "questions" ? "question" : "category";
      const { items } = await api.listUses({ ...at, query: { kind, key, form: form.key } });
      // A condition that names the question is a fault of the form, so it blocks too.
      const uses = items.map((use) => ({
        ...use,
        blocks: use.blocks || ["question", "category"].includes(use.kind),
      }));
      const ask = (preview?: Preview): Promise<boolean> =>
        confirmRemoval(uses, {
          what: `“${label}”`,
          action: "Remove",
          detail: (
            <div class="stack">
              <p>You can put it back later.</p>
              {preview && listed(preview)}
            </div>
          ),
        });
      if (uses.some(({ blocks }) => blocks)) return void (await ask());
      await change(
        (latest) => ({ [list]: itemsOf(latest, list).filter((item) => item.key !== key) }),
        ask,
      );
    },

    async restore(list, item) {
      await change((latest) => {
        const items = itemsOf(latest, list);
        return { [list]: items.some(({ key }) => key === item.key) ? items : [...items, item] };
      });
    },
  };
}
