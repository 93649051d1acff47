import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { changedFields } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, PageHeader } from "../../ui/display.tsx";
import { TextArea, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { InstantField, instantIn } from "../../ui/instant-field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { actionsColumn, EditAndDelete, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { FeedTrouble } from "./feed-trouble.tsx";

type Item = Schemas.ScheduleItem;

export default function Schedule(): VNode {
  const { at, event } = useEvent();
  const { timeZone } = event;
  const schedule = useLoad(() => api.getSchedule(at), []);
  const [edited, setEdited] = useState<Partial<Item>>();

  async function save({ text }: Typed): Promise<void> {
    const body = {
      title: text("title"),
      location: text("location"),
      description: text("description"),
      startsAt: instantIn(text("startsAt"), timeZone) ?? "",
      endsAt: instantIn(text("endsAt"), timeZone),
    };
    if (edited?.id)
      await api.updateScheduleItem({
        ...at,
        scheduleItem: edited.id,
        body: changedFields(edited, body),
      });
    else await api.createScheduleItem({ ...at, body });
    await schedule.reload();
  }

  async function remove({ id, title }: Item): Promise<void> {
    const detail = "It leaves the schedule for good.";
    if (!(await confirm({ title: `Delete ${title}?`, detail, action: "Delete", danger: true })))
      return;
    await api.deleteScheduleItem({ ...at, scheduleItem: id });
    await schedule.reload();
  }

  const nextStart = schedule.value?.items.at(-1)?.endsAt ?? event.startsAt ?? undefined;
  return (
    <>
      <PageHeader
        title="Schedule"
        actions={
          <Button look="primary" onClick={() => setEdited({ startsAt: nextStart })}>
            Add to the schedule
          </Button>
        }
      >
        Anyone who can see the event can read it.
      </PageHeader>
      <FeedTrouble source="Google Calendar" feed={schedule.value?.feed} />
      <Loaded of={schedule}>
        {({ items }) => (
          <Table<Item>
            label="Schedule"
            rows={items}
            keyOf={({ id }) => id}
            empty="Nothing is scheduled yet"
            columns={[
              {
                header: "What",
                cell: (item) => <TwoLines main={item.title}>{item.location}</TwoLines>,
              },
              { header: "Starts", cell: ({ startsAt }) => formatInstant(startsAt, timeZone) },
              { header: "Ends", cell: ({ endsAt }) => endsAt && formatInstant(endsAt, timeZone) },
              actionsColumn((item) =>
                item.source === "google" ? (
                  <Badge>From Google Calendar</Badge>
                ) : (
                  <EditAndDelete
                    on={item.title}
                    onEdit={() => setEdited(item)}
                    onDelete={() => remove(item)}
                  />
                ),
              ),
            ]}
          />
        )}
      </Loaded>
      {edited && (
        <FormDialog
          title={edited.title ?? "Add to the schedule"}
          onSubmit={save}
          onClose={() => setEdited(undefined)}
        >
          <TextField name="title" label="Title" value={edited.title} />
          <InstantField name="startsAt" label="Starts" value={edited.startsAt} />
          <InstantField
            name="endsAt"
            label="Ends"
            help="Empty for a moment, such as a deadline."
            value={edited.endsAt}
          />
          <TextField name="location" label="Where" value={edited.location} />
          <TextArea name="description" label="Description" rows={3} value={edited.description} />
        </FormDialog>
      )}
    </>
  );
}
