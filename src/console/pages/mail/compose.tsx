import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Input, messageOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { useSettled } from "../../data/use-settled.ts";
import { confirm } from "../../ui/confirm.tsx";
import { Notice } from "../../ui/display.tsx";
import { type Option, Select, TextArea } from "../../ui/fields.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { toast } from "../../ui/toast.tsx";
import { quotaWarning } from "../shared/mail-quota.ts";
import { Preview } from "./preview.tsx";
import { type Reach, reachInWords, warningOf, withAddressesNamed } from "./reach.ts";

export type Audience = Omit<Input<"sendMail">["body"], "template" | "tags">;

interface Props {
  /** Undefined until recipients are chosen. */
  audience: Audience | undefined;
  onSent(sendId: string): void;
  /** The controls that choose the audience. */
  children?: ComponentChildren;
}

function Composer({
  templates,
  audience,
  onSent,
  children,
}: Props & { templates: Schemas.MailTemplate[] }): VNode {
  const { at, pathTo } = useEvent();
  const [name, setName] = useState("");
  const [typedTags, setTypedTags] = useState<Record<string, string>>({});
  // One key for the life of the form, so that sending again after a lost reply mails nobody twice.
  const [idempotencyKey] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join("-"));
  const template = templates.find((each) => each.name === name);
  const customTags = template?.customTags ?? [];
  const tags = Object.fromEntries(customTags.map((tag) => [tag, typedTags[tag] ?? ""]));
  const request = { ...at, body: { ...audience, template: name, tags } };
  const count = (): Promise<Reach> =>
    api.sendMail({ ...request, query: { dryRun: true } }).catch((error: unknown) => {
      throw withAddressesNamed(error, audience?.recipients);
    });
  const reach = useLoad(
    async () => (template && audience ? count() : null),
    [name, useSettled(JSON.stringify(audience))],
  );

  async function send(): Promise<void> {
    if (!template) throw new Error("Choose a template first.");
    if (!audience) throw new Error("Say whom to mail first.");
    const blank = customTags.find((tag) => !tags[tag]?.trim());
    if (blank) throw new Error(`Fill in “${inWords(blank)}” first.`);
    const receipt = await count();
    if (receipt.recipients === 0) throw new Error("There is nobody to mail.");
    const untrue = warningOf(receipt, name);
    const delayed = quotaWarning(receipt.quota);
    const isSure = await confirm({
      title: `Send ${counted(receipt.recipients, "mail")}?`,
      detail: (
        <div class="stack">
          {untrue && <Notice tone="warning">{untrue}</Notice>}
          {delayed && <Notice tone="warning">{delayed}</Notice>}
          <p>{reachInWords(receipt)} Mail cannot be called back.</p>
        </div>
      ),
      action: untrue ? "Send anyway" : "Send",
      danger: untrue !== undefined,
    });
    if (!isSure) return;
    const { id, recipients } = await api.sendMail({ ...request, idempotencyKey });
    toast(`Sending ${counted(recipients, "mail")}.`);
    if (id) onSent(id);
  }

  const warning = reach.value && !reach.busy && warningOf(reach.value, name);
  const delay = !reach.busy && quotaWarning(reach.value?.quota);
  const options = templates.map((each): Option => [each.name, inWords(each.name)]);
  return (
    <div class="columns">
      <Form submit="Send" onSubmit={send}>
        {children}
        <Select
          name="template"
          label="Template"
          help={<a href={pathTo("/manage/mail/templates")}>Write or change a template</a>}
          options={[["", "Choose…"], ...options]}
          value={name}
          onChange={setName}
        />
        {customTags.map((tag) => (
          <TextArea
            key={tag}
            name={`tags.${tag}`}
            label={inWords(tag)}
            rows={2}
            value={tags[tag]}
            onChange={(value) => setTypedTags({ ...typedTags, [tag]: value })}
          />
        ))}
        {reach.value && <Notice>{reachInWords(reach.value)}</Notice>}
        {warning && <Notice tone="warning">{warning}</Notice>}
        {delay && <Notice tone="warning">{delay}</Notice>}
        {reach.error !== undefined && <Notice tone="warning">{messageOf(reach.error)}</Notice>}
      </Form>
      {template ? (
        <Preview
          name={name}
          body={{ tags: Object.fromEntries(Object.entries(tags).filter(([, value]) => value)) }}
        />
      ) : (
        <p class="letter muted">Choose a template to see it here.</p>
      )}
    </div>
  );
}

export function Compose(props: Props): VNode {
  const { at } = useEvent();
  const templates = useLoad(() => api.listEventMailTemplates(at), []);
  return (
    <Loaded of={templates}>
      {({ items }) => (
        <Composer {...props} templates={items.filter(({ carriesLink }) => !carriesLink)} />
      )}
    </Loaded>
  );
}
