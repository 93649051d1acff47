import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";

export function Deliveries({ webhook, onClose }: { webhook: string; onClose(): void }): VNode {
  const { at, event } = useEvent();
  const list = usePaged(
    (cursor) => api.listWebhookDeliveries({ ...at, webhook, query: { cursor } }),
    [webhook],
  );
  return (
    <Dialog title="Deliveries" wide onClose={onClose}>
      <Loaded of={list}>
        {({ items }) => (
          <Table<Schemas.WebhookDelivery>
            label="Deliveries"
            rows={items}
            keyOf={({ id }) => id}
            empty="Nothing has been sent yet"
            columns={[
              { header: "Message", cell: ({ type }) => inWords(type) },
              {
                header: "Outcome",
                cell: (row) => <TwoLines main={inWords(row.status)}>{row.lastError}</TwoLines>,
              },
              { header: "Tries", numeric: true, cell: ({ attempts }) => attempts },
              { header: "When", cell: ({ createdAt }) => formatInstant(createdAt, event.timeZone) },
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={list} />
    </Dialog>
  );
}
