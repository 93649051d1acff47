import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, orNull, type Schemas } from "../../data/api.ts";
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

interface Props {
  view: View;
  filter: Schemas.Filter;
  /** Whether the search, the chips or the rules narrow anything. */
  isNarrowed: boolean;
  change(changes: Partial<View>): void;
}

export function SavedFilterActions({ view, filter, isNarrowed, change }: Props): VNode {
  const { at } = useEvent();
  const [isSaving, setIsSaving] = useState(false);
  const find = (name: string): Promise<Schemas.SavedFilter | null> =>
    orNull(api.getSavedFilter({ ...at, savedFilter: name }), "saved_filter_not_found");

  async function save({ text }: Typed): Promise<void> {
    const name = shortNameOf(text("name"));
    const question = {
      title: `Replace “${inWords(name)}”?`,
      detail: "A mailing list that uses this filter will follow the new one.",
      action: "Replace",
    };
    if ((await find(name)) && !(await confirm(question))) return;
    const base = view.savedFilter ? await find(view.savedFilter) : null;
    const body = { filter: base ? { and: [base.filter, filter] } : filter };
    await api.saveFilter({ ...at, savedFilter: name, body });
    toast("Saved the filter.");
    setIsSaving(false);
    change({ ...EVERYONE, sort: view.sort, savedFilter: name });
  }

  async function remove(): Promise<void> {
    const isSure = await confirm({
      title: `Delete the filter “${inWords(view.savedFilter)}”?`,
      detail: "It goes for all staff. No registration changes.",
      action: "Delete",
      danger: true,
    });
    if (!isSure) return;
    await api.deleteSavedFilter({ ...at, savedFilter: view.savedFilter });
    change({ savedFilter: "" });
  }

  return (
    <>
      {isNarrowed && (
        <Button look="quiet" small onClick={() => setIsSaving(true)}>
          Save this filter
        </Button>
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
