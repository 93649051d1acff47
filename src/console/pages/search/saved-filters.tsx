import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, isRefusal, orNull, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { type Option, Select, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { shortNameOf } from "../shared/field-labels.ts";
import { confirmRemoval, UseList } from "../uses/uses.tsx";
import { isUnfinished, UNFINISHED } from "./filter-draft.ts";
import { EVERYONE, type View } from "./view.ts";

interface SelectProps {
  label: string;
  /** The label of the empty choice. */
  none?: string;
  value: string;
  onChange(name: string): void;
}

export function SavedFilterSelect({ none = "Everyone", ...control }: SelectProps): VNode {
  const { at } = useEvent();
  // The value changes when a filter is saved or deleted.
  const saved = useLoad(() => api.listSavedFilters(at), [control.value]);
  const items = saved.value?.items ?? [];
  const options = items.map(({ name }): Option => [name, inWords(name)]);
  return <Select {...control} name="savedFilter" options={[["", none], ...options]} />;
}

/** Asks first, with what uses the filter. True if it has gone. */
export async function deleteIfAgreed(
  at: { event: string },
  { name, version }: Schemas.SavedFilter,
): Promise<boolean> {
  const { items } = await api.listUses({ ...at, query: { kind: "savedFilter", key: name } });
  const isSure = await confirmRemoval(items, {
    what: `the filter “${inWords(name)}”`,
    detail: "It goes for all staff. No registration changes.",
  });
  if (!isSure) return false;
  const deleting = api.deleteSavedFilter({ ...at, savedFilter: name, query: { version } });
  await orNull(deleting, "saved_filter_not_found");
  return true;
}

interface Props {
  view: View;
  filter: Schemas.Filter;
  /** Whether the search, the chips or the rules narrow anything. */
  isNarrowed: boolean;
  change(changes: Partial<View>): void;
}

export function SavedFilterActions({ view, filter, isNarrowed, change }: Props): VNode {
  const { at, pathTo } = useEvent();
  const [isSaving, setIsSaving] = useState(false);
  const find = (name: string): Promise<Schemas.SavedFilter | null> =>
    orNull(api.getSavedFilter({ ...at, savedFilter: name }), "saved_filter_not_found");

  async function mayReplace(name: string): Promise<boolean> {
    const uses = await api.listUses({ ...at, query: { kind: "savedFilter", key: name } });
    return confirm({
      title: `Replace “${inWords(name)}”?`,
      detail: (
        <div class="stack">
          <p>A saved filter has this name already. Its rules give way to these.</p>
          <UseList uses={uses.items} />
        </div>
      ),
      action: "Replace",
    });
  }

  async function save({ text }: Typed): Promise<void> {
    const name = shortNameOf(text("name"));
    if (view.rules.some((rule) => isUnfinished({ kind: "rule", rule })))
      throw new Error(UNFINISHED);
    const [old, base] = await Promise.all([
      find(name),
      // If it has been deleted this fails, since the rest alone would match more people.
      view.savedFilter ? api.getSavedFilter({ ...at, savedFilter: view.savedFilter }) : null,
    ]);
    if (old && !(await mayReplace(name))) return;
    const body = {
      filter: base ? { and: [base.filter, filter] } : filter,
      description: old?.description,
      version: old?.version ?? 0,
    };
    await api.saveFilter({ ...at, savedFilter: name, body }).catch((error: unknown) => {
      if (!isRefusal(error, "version_conflict")) throw error;
      throw new Error("Someone has just saved a filter of this name. Save again to replace it.");
    });
    toast("Saved the filter.");
    setIsSaving(false);
    change({ ...EVERYONE, sort: view.sort, savedFilter: name });
  }

  async function remove(): Promise<void> {
    const saved = await find(view.savedFilter);
    if (!saved || (await deleteIfAgreed(at, saved))) change({ savedFilter: "" });
  }

  return (
    <>
      {isNarrowed && (
        <Button look="quiet" small onClick={() => setIsSaving(true)}>
          Save this filter
        </Button>
      )}
      {view.savedFilter && (
        <a class="button quiet small" href={pathTo("/manage/saved-filters")}>
          See its rules
        </a>
      )}
      {view.savedFilter && (
        <Button look="quiet" small onClick={remove}>
          Delete saved filter
        </Button>
      )}
      {isSaving && (
        <Dialog title="Save this filter" onClose={() => setIsSaving(false)}>
          <Form submit="Save" onSubmit={save}>
            <TextField
              name="name"
              label="Name"
              help="All staff can use it, for mail and exports too."
            />
          </Form>
        </Dialog>
      )}
    </>
  );
}
