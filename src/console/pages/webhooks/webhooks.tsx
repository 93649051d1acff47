import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { changedFields } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { CheckList } from "../../ui/check-list.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, Card, Empty, PageHeader } from "../../ui/display.tsx";
import { Checkbox, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { RowAction } from "../../ui/row-actions.tsx";
import { toast } from "../../ui/toast.tsx";
import { ShownOnce } from "../shared/shown-once.tsx";
import { Deliveries } from "./webhook-deliveries.tsx";

type Webhook = Schemas.Webhook;

const TOPICS: Readonly<Record<Webhook["topics"][number], string>> = {
  registration: "Registrations",
  decision: "Released decisions",
  rsvp: "RSVPs",
  scan: "Scans",
  project: "Projects",
};

const OVERLAP_HOURS = 24;

export default function Webhooks(): VNode {
  const { at } = useEvent();
  const list = useLoad(() => api.listWebhooks(at), []);
  const [edited, setEdited] = useState<Partial<Webhook>>();
  const [inspected, setInspected] = useState<string>();
  const [secret, setSecret] = useState<string>();

  async function save({ text, all, checked }: Typed): Promise<void> {
    const topics = all("topics") as Webhook["topics"];
    const body = {
      url: text("url"),
      description: text("description"),
      topics,
      enabled: checked("enabled"),
    };
    if (edited?.id)
      await api.updateWebhook({ ...at, webhook: edited.id, body: changedFields(edited, body) });
    else setSecret((await api.createWebhook({ ...at, body })).secret);
    await list.reload();
  }

  async function test({ id: webhook }: Webhook): Promise<void> {
    const { delivered, problem } = await api.testWebhook({ ...at, webhook });
    if (delivered) toast("The test message was delivered.");
    else toast(problem ?? "The test message was not delivered.", "bad");
  }

  async function rotate({ id: webhook }: Webhook): Promise<void> {
    const detail = `The old secret signs messages too for ${OVERLAP_HOURS} hours, and then stops.`;
    if (!(await confirm({ title: "Make a new secret?", detail, action: "Make one" }))) return;
    const body = { overlapHours: OVERLAP_HOURS };
    setSecret((await api.rotateWebhookSecret({ ...at, webhook, body })).secret);
  }

  async function remove({ id: webhook, url }: Webhook): Promise<void> {
    const detail = `Nothing more is sent to ${url}.`;
    if (!(await confirm({ title: "Delete the webhook?", detail, action: "Delete", danger: true })))
      return;
    await api.deleteWebhook({ ...at, webhook });
    await list.reload();
  }

  const card = (hook: Webhook): VNode => (
    <Card
      key={hook.id}
      title={hook.description || "Webhook"}
      actions={
        <Badge tone={hook.enabled ? "good" : "neutral"}>{hook.enabled ? "On" : "Off"}</Badge>
      }
    >
      <div>
        <code>{hook.url}</code>
        <p class="muted">{hook.topics.map((topic) => TOPICS[topic]).join(", ")}</p>
      </div>
      <div class="row">
        <RowAction on={hook.url} onClick={() => setEdited(hook)}>
          Edit
        </RowAction>
        <RowAction on={`to ${hook.url}`} onClick={() => test(hook)}>
          Send a test
        </RowAction>
        <RowAction on={`to ${hook.url}`} onClick={() => setInspected(hook.id)}>
          Deliveries
        </RowAction>
        <RowAction on={`for ${hook.url}`} onClick={() => rotate(hook)}>
          New secret
        </RowAction>
        <RowAction on={hook.url} onClick={() => remove(hook)}>
          Delete
        </RowAction>
      </div>
    </Card>
  );

  return (
    <>
      <PageHeader
        title="Webhooks"
        actions={
          <Button look="primary" onClick={() => setEdited({ enabled: true })}>
            Add a webhook
          </Button>
        }
      >
        Signed messages that tell your own site or bot when something happens.
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (items.length > 0 ? items.map(card) : <Empty title="No webhooks yet" />)}
      </Loaded>
      {edited && (
        <FormDialog
          title={edited.id ? "Edit webhook" : "New webhook"}
          onSubmit={save}
          onClose={() => setEdited(undefined)}
        >
          <TextField
            name="url"
            label="Address"
            type="url"
            help="A public HTTPS address."
            value={edited.url}
          />
          <TextField name="description" label="What it is for" value={edited.description} />
          <CheckList
            name="topics"
            label="Tell it about"
            options={Object.entries(TOPICS)}
            value={edited.topics}
          />
          <Checkbox name="enabled" label="Send messages" value={edited.enabled} />
        </FormDialog>
      )}
      {inspected && <Deliveries webhook={inspected} onClose={() => setInspected(undefined)} />}
      {secret && !edited && (
        <ShownOnce
          title="The signing secret"
          secret={secret}
          onClose={() => setSecret(undefined)}
        />
      )}
    </>
  );
}
