import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, isRefusal, messageOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, inWords } from "../../data/format.ts";
import { isSame } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { useSettled } from "../../data/use-settled.ts";
import { confirm, NotSaved } from "../../ui/confirm.tsx";
import { Notice } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { saveChanges } from "../../ui/save-changes.ts";
import { toast } from "../../ui/toast.tsx";
import { UsedBy, UseList } from "../uses/uses.tsx";
import {
  draftOf,
  filterFrom,
  filterIn,
  isUnfinished,
  type Setting,
  UNFINISHED,
} from "./filter-draft.ts";
import { filterInWords } from "./filter-words.ts";
import { RulesEditor } from "./rules-editor.tsx";

interface Props {
  saved: Schemas.SavedFilter;
  setting: Setting;
  onClose(): void;
}

const people = (count: number): string => counted(count, "person", "people");

export function SavedFilterEditor({ saved, setting, onClose }: Props): VNode {
  const { at } = useEvent();
  const named = { ...at, savedFilter: saved.name };
  const [opened] = useState(() => draftOf(filterIn(saved.filter), setting));
  const [draft, setDraft] = useState(opened);
  const isChanged = !isSame(draft, opened);
  const filter = isChanged ? filterFrom(draft, setting) : saved.filter;

  async function count(matching: Schemas.Filter): Promise<number> {
    return (await api.countRegistrations({ ...at, body: { filter: matching } })).total;
  }
  const matches = useLoad(
    async () => (isUnfinished(draft) ? null : count(filter)),
    [useSettled(JSON.stringify(draft))],
  );

  async function askAboutChange(): Promise<void> {
    const [before, after, uses] = await Promise.all([
      saved.problem ? null : count(saved.filter),
      count(filter),
      api.listUses({ ...at, query: { kind: "savedFilter", key: saved.name } }),
    ]);
    const isSure = await confirm({
      title: `Change the filter “${inWords(saved.name)}”?`,
      detail: (
        <div class="stack">
          <p>
            It will match {people(after)}.{before !== null && ` Now it matches ${people(before)}.`}
          </p>
          <UseList uses={uses.items} />
        </div>
      ),
      action: "Change",
    });
    if (!isSure) throw new NotSaved();
  }

  async function save({ text }: Typed): Promise<void> {
    if (isChanged && isUnfinished(draft)) throw new Error(UNFINISHED);
    if (isChanged) await askAboutChange();
    await saveChanges({
      seen: saved,
      fieldsOf: ({ description, filter }) => ({ description, filter }),
      typed: { description: text("description"), filter },
      read: () => api.getSavedFilter(named),
      write: (changes, { description, filter, version }) =>
        api.saveFilter({ ...named, body: { description, filter, ...changes, version } }),
      labelOf: (key) => (key === "filter" ? "Rules" : "Description"),
      textOf: (key, value) =>
        key === "filter" ? filterInWords(filterIn(value as Schemas.Filter), setting) : undefined,
    }).catch((error: unknown) => {
      if (!isRefusal(error, "saved_filter_not_found")) throw error;
      throw new Error("Someone has deleted this filter since you opened it. Nothing was saved.");
    });
    toast("Saved the filter.");
  }

  return (
    <FormDialog title={inWords(saved.name)} wide onSubmit={save} onClose={onClose}>
      <UsedBy thing={{ kind: "savedFilter", key: saved.name }} />
      <TextField name="description" label="Description" value={saved.description} />
      <RulesEditor part={draft} setting={setting} onChange={setDraft} />
      {typeof matches.value === "number" && <Notice>This matches {people(matches.value)}.</Notice>}
      {matches.error !== undefined && <Notice tone="warning">{messageOf(matches.error)}</Notice>}
    </FormDialog>
  );
}
