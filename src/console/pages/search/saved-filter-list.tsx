import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { actionsColumn, EditAndDelete, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { filterIn } from "./filter-draft.ts";
import { filterInWords } from "./filter-words.ts";
import { loadFields } from "./filters.ts";
import { SavedFilterEditor } from "./saved-filter-editor.tsx";
import { deleteIfAgreed } from "./saved-filters.tsx";

export default function SavedFilterList(): VNode {
  const { at, event, may, pathTo } = useEvent();
  const loaded = useLoad(() => Promise.all([api.listSavedFilters(at), loadFields(at)]), []);
  const [edited, setEdited] = useState<Schemas.SavedFilter>();
  const registrations = pathTo("/manage/registrations");

  const actions = actionsColumn((saved: Schemas.SavedFilter) => (
    <EditAndDelete
      on={inWords(saved.name)}
      onEdit={() => setEdited(saved)}
      onDelete={() => deleteIfAgreed(at, saved).finally(loaded.reload)}
    />
  ));
  return (
    <>
      <PageHeader title="Saved filters">
        Audiences for searches, exports, mail and mailing lists. To make one, filter the{" "}
        <a href={registrations}>registrations</a> and save what you see.
      </PageHeader>
      <Loaded of={loaded}>
        {([{ items }, fields]) => {
          const setting = { fields, timeZone: event.timeZone };
          return (
            <>
              <Table<Schemas.SavedFilter>
                label="Saved filters"
                rows={items}
                keyOf={({ name }) => name}
                empty="No saved filters yet"
                columns={[
                  {
                    header: "Filter",
                    cell: ({ name, description }) => (
                      <TwoLines
                        main={<a href={`${registrations}?savedFilter=${name}`}>{inWords(name)}</a>}
                      >
                        {description}
                      </TwoLines>
                    ),
                  },
                  {
                    header: "Rules",
                    cell: ({ filter, problem }) => (
                      <div>
                        {filterInWords(filterIn(filter), setting)}
                        {problem && <p class="field-error">{problem} Edit it to use it again.</p>}
                      </div>
                    ),
                  },
                  ...(may("registrations:write") ? [actions] : []),
                ]}
              />
              {edited && (
                <SavedFilterEditor
                  saved={edited}
                  setting={setting}
                  onClose={() => {
                    setEdited(undefined);
                    void loaded.reload();
                  }}
                />
              )}
            </>
          );
        }}
      </Loaded>
    </>
  );
}
