import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, formatNumber, inWords } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { Table } from "../../ui/table.tsx";
import { DELIVERY_STATUSES, Deliveries } from "./deliveries.tsx";
import { MailHeader } from "./mail-header.tsx";

export default function Sent(): VNode {
  const { at, event, may, pathTo } = useEvent();
  const sends = usePaged(
    (cursor) => api.listMailSends({ ...at, query: { cursor, limit: 10 } }),
    [],
  );
  return (
    <>
      <MailHeader current="/sent" />
      <Loaded of={sends}>
        {({ items }) => (
          <Table
            label="Sends"
            rows={items}
            keyOf={({ id }) => id}
            empty="Nothing has been sent by hand yet"
            columns={[
              {
                header: "Template",
                cell: ({ id, template }) => (
                  <a href={pathTo(`/manage/mail/sent/${id}`)}>{inWords(template)}</a>
                ),
              },
              {
                header: "When",
                cell: ({ createdAt }) => (
                  <span class="unbroken">{formatInstant(createdAt, event.timeZone)}</span>
                ),
              },
              ...DELIVERY_STATUSES.map((status) => ({
                header: inWords(status),
                numeric: true,
                cell: ({ progress }: Schemas.MailSend) => formatNumber(progress[status] ?? 0),
              })),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={sends} />
      {may("registrations:read") && <Deliveries />}
    </>
  );
}
