import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { changedFields } from "../../data/merge.ts";
import { may, useSession } from "../../shell/session.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { TextArea, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { SavedFilterSelect } from "../search/saved-filters.tsx";
import { shortNameOf } from "../shared/field-labels.ts";

/** Lines of `MERGE_NAME = {{ firstName }}`. With none, the API's default fields are used. */
function fieldsIn(text: string): Record<string, string> | undefined {
  const lines = text.split("\n").filter((line) => line.trim());
  const fields = lines.map((line) => {
    const [, name, value] = /^\s*([^\s=]+)\s*=\s*(.*?)\s*$/.exec(line) ?? [];
    if (!name) throw new Error(`“${line}” needs a field's name, then =, then its value.`);
    if (!/^MERGE_[A-Z0-9_]+$/.test(name)) {
      throw new Error(`“${name}” must be written like MERGE_FIRST_NAME, in capitals.`);
    }
    return [name, value];
  });
  return fields.length > 0 ? Object.fromEntries(fields) : undefined;
}

interface Props {
  /** Absent for a new one. */
  list: Schemas.MailingList | undefined;
  takenNames: readonly string[];
  onClose(): void;
}

export function ListEditor({ list, takenNames, onClose }: Props): VNode {
  const { at } = useEvent();
  const mayConnect = may(useSession().me, "integrations:manage");
  const [savedFilter, setSavedFilter] = useState(list?.savedFilter ?? "");

  async function save({ text }: Typed): Promise<void> {
    const name = list?.name ?? shortNameOf(text("name"));
    if (!list && takenNames.includes(name)) throw new Error("Another list has that name.");
    if (!savedFilter)
      throw new Error("Choose a saved filter. You can save one under Registrations.");
    const remoteId = mayConnect ? text("remoteId").trim() || null : list?.remoteId;
    const typed = { savedFilter, remoteId, fields: fieldsIn(text("fields")) };
    // What was left alone stays as it is by now, which may be as someone else has set it.
    const latest = list && (await api.listMailingLists(at)).items.find((one) => one.name === name);
    const body =
      list && latest ? { savedFilter: latest.savedFilter, ...changedFields(list, typed) } : typed;
    await api.saveMailingList({ ...at, mailingList: name, body });
    onClose();
  }

  return (
    <Dialog title={list ? inWords(list.name) : "New mailing list"} onClose={onClose}>
      <Form submit="Save" onSubmit={save}>
        {!list && <TextField name="name" label="Name" />}
        <SavedFilterSelect
          label="Saved filter"
          none="Choose…"
          value={savedFilter}
          onChange={setSavedFilter}
        />
        <TextField
          name="remoteId"
          label="List id at Mailtrain"
          help="Set by an admin of the whole site. Every subscriber who is not in the filter is deleted there, so use a list of its own."
          value={list?.remoteId ?? ""}
          disabled={!mayConnect}
        />
        <TextArea
          name="fields"
          label="Merge fields"
          help="One a line, as MERGE_FIRST_NAME = {{ firstName }}. Leave it empty for first and last name."
          value={Object.entries(list?.fields ?? {})
            .map((field) => field.join(" = "))
            .join("\n")}
        />
      </Form>
    </Dialog>
  );
}
