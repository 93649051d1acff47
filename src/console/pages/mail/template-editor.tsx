import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { useParam } from "../../shell/frame.tsx";
import { may, useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card, Notice } from "../../ui/display.tsx";
import { TextArea, TextField } from "../../ui/fields.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { toast } from "../../ui/toast.tsx";
import { MailHeader } from "./mail-header.tsx";
import { Preview } from "./preview.tsx";

type Content = Schemas.MailTemplateContent;
type TextControl = HTMLInputElement | HTMLTextAreaElement;

const BLANK: Content = {
  subject: "News from {{ eventName }}",
  body: "Hi {{ firstName | default: 'there' }},\n\n",
};

function MergeTags({ onPick }: { onPick(tag: string): void }): VNode {
  const tags = useLoad(() => api.listMergeTags(), []);
  return (
    <fieldset class="chips">
      <legend>Insert a merge tag</legend>
      {tags.value?.items.map(({ name, description }) => (
        <button key={name} type="button" title={description} onClick={() => onPick(name)}>
          {inWords(name)}
        </button>
      ))}
    </fieldset>
  );
}

interface Props {
  name: string;
  /** Absent until a new one is saved. */
  saved: Schemas.MailTemplate | undefined;
  reload(): Promise<void>;
}

function Editor({ name, saved, reload }: Props): VNode {
  const { at } = useEvent();
  const { me } = useSession();
  const [edited, setEdited] = useState<Content>();
  const draft = edited ?? saved?.content ?? BLANK;
  const lastFocused = useRef<TextControl | null>(null);
  const part = (key: Exclude<keyof Content, "tags">): object => ({
    value: draft[key],
    onChange: (text: string) =>
      setEdited({
        ...draft,
        [key]: text || (key === "subject" || key === "body" ? "" : undefined),
      }),
  });

  function remember({ target }: FocusEvent): void {
    if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement)
      lastFocused.current = target;
  }

  function insert(tag: string): void {
    const control = lastFocused.current ?? document.querySelector<TextControl>("[name=body]");
    if (!control) return;
    control.setRangeText(
      `{{ ${tag} }}`,
      control.selectionStart ?? 0,
      control.selectionEnd ?? 0,
      "end",
    );
    control.dispatchEvent(new Event("input"));
    control.focus();
  }

  async function save(): Promise<void> {
    await api.saveEventMailTemplate({ ...at, template: name, body: draft });
    await reload();
    toast("Saved the template.");
  }

  async function test(): Promise<void> {
    const { to } = await api.testEventMail({ ...at, body: { templates: [name] } });
    toast(`A test is on its way to ${to}.`);
  }

  async function remove(): Promise<void> {
    const isSure = await confirm({
      title: "Remove this event's wording?",
      detail: "A built-in or shared template goes back to its usual wording. Any other is deleted.",
      action: "Remove",
      danger: true,
    });
    if (!isSure) return;
    await api.deleteEventMailTemplate({ ...at, template: name });
    await reload();
    setEdited(undefined);
  }

  const isSaved = (["subject", "body", "button", "html", "providerTemplate"] as const).every(
    (key) => draft[key] === saved?.content[key],
  );
  const actions = (
    <>
      <Button disabled={!isSaved} onClick={test}>
        {isSaved ? "Send me a test" : "Save to send a test"}
      </Button>
      {saved?.source === "event" && (
        <Button look="quiet" onClick={remove}>
          Remove
        </Button>
      )}
    </>
  );
  return (
    <Card title={inWords(name)}>
      {saved?.carriesLink && !may(me, "accounts:manage") && (
        <Notice tone="warning">
          This mail carries a one-time link, so only an admin of the whole site can change it.
        </Notice>
      )}
      <div class="columns" onFocusIn={remember}>
        <Form submit="Save" onSubmit={save} actions={actions}>
          <TextField name="subject" label="Subject" {...part("subject")} />
          <TextArea
            name="body"
            label="Message"
            help="A blank line starts a paragraph. A tag of your own, such as {{ room }}, is asked for when you send."
            rows={10}
            {...part("body")}
          />
          <MergeTags onPick={insert} />
          <TextField
            name="button"
            label="Button"
            help="Leave it empty for no button."
            {...part("button")}
          />
          <details class="disclosure">
            <summary>Your own HTML, or a provider's template</summary>
            <div class="stack">
              <TextArea
                name="html"
                label="HTML"
                help="Send yourself a test to see it."
                rows={8}
                {...part("html")}
              />
              <TextField
                name="providerTemplate"
                label="Template id at SparkPost or Mailtrain"
                {...part("providerTemplate")}
              />
            </div>
          </details>
        </Form>
        <Preview name={name} body={{ draft }} />
      </div>
    </Card>
  );
}

export default function TemplateEditor(): VNode {
  const { at } = useEvent();
  const name = useParam("name");
  const templates = useLoad(() => api.listEventMailTemplates(at), []);
  return (
    <>
      <MailHeader current="/templates" />
      <Loaded of={templates}>
        {({ items }) => (
          <Editor
            name={name}
            saved={items.find((each) => each.name === name)}
            reload={templates.reload}
          />
        )}
      </Loaded>
    </>
  );
}
