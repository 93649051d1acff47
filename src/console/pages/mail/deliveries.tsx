import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Chips } from "../../ui/chips.tsx";
import { Badge } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { Table } from "../../ui/table.tsx";

type Status = Schemas.MailDelivery["status"];

export const DELIVERY_TONES = {
  sent: "good",
  failed: "bad",
  skipped: "warning",
  pending: "neutral",
} as const;

export const DELIVERY_STATUSES = Object.keys(DELIVERY_TONES) as Status[];

interface Props {
  sendId?: string;
  /** The log is read again when this changes. */
  pending?: number;
}

export function Deliveries({ sendId, pending }: Props): VNode {
  const { at, event } = useEvent();
  const [status, setStatus] = useState(() =>
    DELIVERY_STATUSES.find((each) => each === new URLSearchParams(location.search).get("status")),
  );
  const [to, setTo] = useState<string>();
  const log = usePaged(
    (cursor) => api.listEventMailDeliveries({ ...at, query: { sendId, status, to, cursor } }),
    [sendId, status, to, pending],
  );
  return (
    <>
      <div class="heading">
        <h2>Delivery log</h2>
        <Chips
          label="Status"
          options={DELIVERY_STATUSES.map((each) => [each, inWords(each)])}
          chosen={status ? [status] : []}
          onPress={(pressed) => setStatus(pressed === status ? undefined : pressed)}
        />
      </div>
      <search class="in-a-line unlabelled">
        <Form
          submit="Find"
          losesNothing
          look="plain"
          onSubmit={async ({ text }) => {
            const address = text("to").trim() || undefined;
            // Asked here too, so that a mistyped address is marked at its field.
            await api.listEventMailDeliveries({ ...at, query: { to: address, limit: 1 } });
            setTo(address);
          }}
        >
          <TextField name="to" type="search" label="Address" placeholder="A whole email address" />
        </Form>
      </search>
      <Loaded of={log}>
        {({ items }) => (
          <Table
            label="Delivery log"
            rows={items}
            keyOf={({ id }) => id}
            empty="No such mail in the last 30 days"
            columns={[
              { header: "To", cell: (mail) => mail.to ?? "Not known yet" },
              { header: "Template", cell: ({ template }) => inWords(template) },
              {
                header: "Status",
                cell: (mail) => (
                  <>
                    <Badge tone={DELIVERY_TONES[mail.status]}>{inWords(mail.status)}</Badge>
                    {mail.cause && <p class="muted fine">{mail.cause}</p>}
                  </>
                ),
              },
              {
                header: "When",
                cell: ({ finishedAt, createdAt }) => (
                  <span class="unbroken">
                    {formatInstant(finishedAt ?? createdAt, event.timeZone)}
                  </span>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={log} />
    </>
  );
}
