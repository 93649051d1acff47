import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { actionsColumn } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { MailHeader } from "../mail/mail-header.tsx";
import { ListEditor } from "./list-editor.tsx";

export default function Lists(): VNode {
  const { at, event, pathTo } = useEvent();
  const lists = useLoad(() => api.listMailingLists(at), []);
  const [editing, setEditing] = useState<{ list?: Schemas.MailingList }>();

  async function sync(name: string): Promise<void> {
    const [done] = (await api.syncMailingLists({ ...at, body: { lists: [name] } })).items;
    const queued = done?.queued ? ` ${done.queued} of these are still in the queue.` : "";
    toast(`Added ${done?.added.length ?? 0} and removed ${done?.deleted.length ?? 0}.${queued}`);
    await lists.reload();
  }

  async function verify(name: string): Promise<void> {
    const [done] = (await api.verifyMailingLists({ ...at, body: { lists: [name] } })).items;
    toast(`It works. Look at ${done?.marker} in Mailtrain to see which fields arrived.`);
  }

  async function remove(name: string): Promise<void> {
    const detail = "Its subscribers stay at Mailtrain, and are no longer kept up to date.";
    if (
      !(await confirm({
        title: `Remove “${inWords(name)}”?`,
        detail,
        action: "Remove",
        danger: true,
      }))
    )
      return;
    await api.deleteMailingList({ ...at, mailingList: name });
    await lists.reload();
  }

  function actionsOf(list: Schemas.MailingList): VNode {
    const actions = { Sync: sync, Test: verify, Edit: () => setEditing({ list }), Remove: remove };
    return (
      <>
        {Object.entries(actions).map(([label, act]) => (
          <Button
            key={label}
            small
            label={`${label} ${inWords(list.name)}`}
            onClick={() => act(list.name)}
          >
            {label}
          </Button>
        ))}
      </>
    );
  }

  return (
    <>
      <MailHeader
        current="/lists"
        actions={
          <Button small onClick={() => setEditing({})}>
            New list
          </Button>
        }
      />
      <p class="muted">
        Each keeps the people of a saved filter on a list at Mailtrain, for campaigns that you send
        from there.
      </p>
      <Loaded of={lists}>
        {({ items }) => (
          <Table
            label="Mailing lists"
            rows={items}
            keyOf={({ name }) => name}
            empty="No mailing lists yet"
            columns={[
              { header: "List", cell: ({ name }) => inWords(name) },
              {
                header: "Saved filter",
                cell: ({ savedFilter, problem }) => (
                  <div>
                    {inWords(savedFilter)}
                    {problem && (
                      <p class="field-error">
                        {problem} Until you{" "}
                        <a href={pathTo("/manage/saved-filters")}>edit the filter</a>, the list
                        takes nobody new. People who unsubscribe still come off.
                      </p>
                    )}
                  </div>
                ),
              },
              { header: "At Mailtrain", cell: ({ remoteId }) => remoteId ?? "Not connected" },
              {
                header: "Last synced",
                cell: ({ reconciledAt }) =>
                  reconciledAt ? formatInstant(reconciledAt, event.timeZone) : "Never",
              },
              actionsColumn(actionsOf),
            ]}
          />
        )}
      </Loaded>
      {editing && (
        <ListEditor
          list={editing.list}
          takenNames={lists.value?.items.map(({ name }) => name) ?? []}
          onClose={() => {
            setEditing(undefined);
            void lists.reload();
          }}
        />
      )}
    </>
  );
}
