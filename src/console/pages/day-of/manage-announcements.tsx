import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, Card, Empty, PageHeader } from "../../ui/display.tsx";
import { TextArea } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { LinkedText } from "../../ui/linked-text.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { EditAndDelete } from "../../ui/row-actions.tsx";
import { FeedTrouble } from "./feed-trouble.tsx";

type Announcement = Schemas.Announcement;

export default function Announcements(): VNode {
  const { at, event } = useEvent();
  const list = useLoad(() => api.listAnnouncements(at), []);
  const [edited, setEdited] = useState<Announcement>();

  async function post({ text }: Typed, form: HTMLFormElement): Promise<void> {
    await api.createAnnouncement({ ...at, body: { text: text("text") } });
    form.reset();
    await list.reload();
  }

  async function edit({ id }: Announcement, text: string): Promise<void> {
    await api.updateAnnouncement({ ...at, announcement: id, body: { text } });
    await list.reload();
  }

  async function remove({ id, text }: Announcement): Promise<void> {
    if (
      !(await confirm({
        title: "Delete this announcement?",
        detail: text,
        action: "Delete",
        danger: true,
      }))
    )
      return;
    await api.deleteAnnouncement({ ...at, announcement: id });
    await list.reload();
  }

  function card(item: Announcement): VNode {
    const postedAt = formatInstant(item.postedAt, event.timeZone);
    return (
      <Card key={item.id}>
        <div class="heading">
          <span class="muted">{postedAt}</span>
          {item.source === "slack" ? (
            <Badge>From Slack</Badge>
          ) : (
            <div class="row-actions">
              <EditAndDelete
                on={`the one of ${postedAt}`}
                onEdit={() => setEdited(item)}
                onDelete={() => remove(item)}
              />
            </div>
          )}
        </div>
        <LinkedText text={item.text} />
      </Card>
    );
  }

  return (
    <>
      <PageHeader title="Announcements">Anyone who can see the event can read them.</PageHeader>
      <FeedTrouble source="Slack" feed={list.value?.feed} />
      <Card>
        <Form submit="Post" onSubmit={post}>
          <TextArea name="text" label="New announcement" rows={3} />
        </Form>
      </Card>
      <Loaded of={list}>
        {({ items }) =>
          items.length > 0 ? items.map(card) : <Empty title="Nothing has been announced yet" />
        }
      </Loaded>
      {edited && (
        <FormDialog
          title="Edit announcement"
          onSubmit={({ text }) => edit(edited, text("text"))}
          onClose={() => setEdited(undefined)}
        >
          <TextArea name="text" label="Announcement" value={edited.text} />
        </FormDialog>
      )}
    </>
  );
}
