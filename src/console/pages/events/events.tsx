import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { counted, formatInstant } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Badge, Card, PageHeader } from "../../ui/display.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { useScope } from "../shared/scope.ts";
import { NewEvent } from "./new-event.tsx";

type Event = Schemas.Event;

export default function Events(): VNode {
  const { may } = useScope();
  const live = usePaged((cursor) => api.listEvents({ query: { cursor } }), []);
  const deleted = usePaged((cursor) => api.listEvents({ query: { cursor, deleted: "only" } }), []);
  const [isAdding, setAdding] = useState(false);
  const reload = (): Promise<unknown> => Promise.all([live.reload(), deleted.reload()]);
  const isFirstRun = live.value?.items.length === 0 && may("events:create");

  async function makeCurrent({ slug: event, name }: Event): Promise<void> {
    const detail =
      "The front page, and every site or bot that names no event, switches to it at once.";
    if (!(await confirm({ title: `Make ${name} current?`, detail, action: "Make current" })))
      return;
    await api.updateEvent({ event, body: { current: true } }).then(reload);
  }

  async function remove({ slug: event, name, seatsTaken = 0 }: Event): Promise<void> {
    const detail = `Its pages close to everyone, with ${counted(seatsTaken, "seat")} taken. Its data is kept, and you can restore it here.`;
    if (!(await confirm({ title: `Delete ${name}?`, detail, action: "Delete", danger: true })))
      return;
    await api.deleteEvent({ event }).then(reload);
  }

  const list = (items: Event[]): VNode => (
    <Table<Event>
      label="Events"
      rows={items}
      keyOf={({ id }) => id}
      empty="No events yet"
      columns={[
        {
          header: "Event",
          cell: ({ slug, name }) => (
            <TwoLines main={<a href={`/events/${slug}/manage/settings`}>{name}</a>}>
              {slug}
            </TwoLines>
          ),
        },
        {
          header: "Starts",
          cell: ({ startsAt, timeZone }) =>
            startsAt ? formatInstant(startsAt, timeZone) : "Not set",
        },
        {
          header: "State",
          cell: ({ current, hidden }) => (
            <>
              {current && <Badge tone="accent">Current</Badge>} {hidden && <Badge>Hidden</Badge>}
            </>
          ),
        },
        actionsColumn(
          (event) =>
            may("events:manage") && (
              <>
                {!event.current && (
                  <RowAction on={event.name} onClick={() => makeCurrent(event)}>
                    Make current
                  </RowAction>
                )}
                <RowAction on={event.name} onClick={() => remove(event)}>
                  Delete
                </RowAction>
              </>
            ),
        ),
      ]}
    />
  );

  return (
    <>
      {isFirstRun ? (
        <>
          <PageHeader title="Welcome to Hackdesk">
            Make your first event. All of this can be changed later.
          </PageHeader>
          <Card>
            <NewEvent isFirst />
          </Card>
        </>
      ) : (
        <>
          <PageHeader
            title="Events"
            actions={
              may("events:create") && (
                <Button look="primary" onClick={() => setAdding(true)}>
                  New event
                </Button>
              )
            }
          >
            The current event is the one on the front page.
          </PageHeader>
          <Loaded of={live}>{({ items }) => list(items)}</Loaded>
          <ShowMore of={live} />
        </>
      )}
      {deleted.value && deleted.value.items.length > 0 && (
        <>
          <h2>Deleted events</h2>
          <Table<Event>
            label="Deleted events"
            rows={deleted.value.items}
            keyOf={({ id }) => id}
            empty="None"
            columns={[
              {
                header: "Event",
                cell: ({ name, slug }) => <TwoLines main={name}>{slug}</TwoLines>,
              },
              { header: "Deleted", cell: ({ deletedAt }) => deletedAt && formatInstant(deletedAt) },
              actionsColumn(({ name, slug: event }) => (
                <RowAction on={name} onClick={() => api.restoreEvent({ event }).then(reload)}>
                  Restore
                </RowAction>
              )),
            ]}
          />
          <ShowMore of={deleted} />
        </>
      )}
      {isAdding && (
        <Dialog title="New event" wide onClose={() => setAdding(false)}>
          <NewEvent isFirst={false} />
        </Dialog>
      )}
    </>
  );
}
