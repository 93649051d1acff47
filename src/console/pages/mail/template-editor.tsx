import type { ComponentProps, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { api, isRefusal, orNull, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { changedFields, isSame } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { useParam } from "../../shell/frame.tsx";
import { may, useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { Card, Notice } from "../../ui/display.tsx";
import { TextArea, TextField } from "../../ui/fields.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { saveChanges } from "../../ui/save-changes.ts";
import { toast } from "../../ui/toast.tsx";
import { confirmRemoval, UsedBy } from "../uses/uses.tsx";
import { MailHeader } from "./mail-header.tsx";
import { Preview } from "./preview.tsx";
import { PART_LABELS, type Parts, partLabel, partsOf, withParts } from "./template-parts.ts";

type Content = Schemas.MailTemplateContent;
type TextControl = HTMLInputElement | HTMLTextAreaElement;

const EMPTY: Content = { subject: "", body: "" };

const STARTER: Content = {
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
  /** Null until a new one is saved. */
  saved: Schemas.MailTemplate | null;
  read(): Promise<Schemas.MailTemplate | null>;
  onChange(saved: Schemas.MailTemplate | null): void;
}

function Editor({ name, saved, read, onChange }: Props): VNode {
  const { at } = useEvent();
  const { me } = useSession();
  const [edited, setEdited] = useState<Partial<Parts>>({});
  const draft = withParts(saved?.content ?? STARTER, edited);
  const typed = partsOf(draft);
  const thing = { kind: "template", key: name } as const;
  const lastFocused = useRef<TextControl | null>(null);
  const part = (key: keyof Parts): ComponentProps<typeof TextArea> => ({
    name: key,
    label: PART_LABELS[key],
    value: typed[key],
    onChange: (text) => setEdited({ ...edited, [key]: text }),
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
    const stored = await saveChanges({
      seen: saved,
      fieldsOf: (template) => partsOf(template?.content ?? EMPTY),
      typed,
      read,
      write(changes, base) {
        // If it has been deleted meanwhile, all that the editor shows is saved anew.
        const content = base ? withParts(base.content, changes) : draft;
        const body = { ...content, version: base?.version ?? 0 };
        return api.saveEventMailTemplate({ ...at, template: name, body });
      },
      labelOf: partLabel,
      isProse: (key) => key === "body",
    });
    onChange(stored);
    // What was typed while the save was under way stays.
    setEdited((latest) => changedFields(typed, latest));
    toast("Saved the template.");
  }

  async function test(): Promise<void> {
    const { to } = await api.testEventMail({ ...at, body: { templates: [name] } });
    toast(`A test is on its way to ${to}.`);
  }

  async function remove(): Promise<void> {
    const isSure = await confirmRemoval((await api.listUses({ ...at, query: thing })).items, {
      what: "this event's wording",
      detail: "A built-in or shared template goes back to its usual wording. Any other is deleted.",
      action: "Remove",
    });
    if (!isSure) return;
    const query = { version: saved?.version };
    try {
      await orNull(
        api.deleteEventMailTemplate({ ...at, template: name, query }),
        "template_not_found",
      );
    } catch (error) {
      if (!isRefusal(error, "version_conflict")) throw error;
      toast(
        "Someone has changed this template, so it was not removed. This is their wording.",
        "bad",
      );
    }
    onChange(await read());
    setEdited({});
  }

  const isSaved = saved !== null && isSame(typed, partsOf(saved.content));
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
      <UsedBy thing={thing} />
      <div class="columns" onFocusIn={remember}>
        <Form submit="Save" onSubmit={save} actions={actions}>
          <TextField {...part("subject")} />
          <TextArea
            help="A blank line starts a paragraph. A tag of your own, such as {{ room }}, is asked for when you send."
            rows={10}
            {...part("body")}
          />
          <MergeTags onPick={insert} />
          <TextField help="Leave it empty for no button." {...part("button")} />
          <details class="disclosure">
            <summary>Your own HTML, or a provider's template</summary>
            <div class="stack">
              <TextArea help="Send yourself a test to see it." rows={8} {...part("html")} />
              <TextField {...part("providerTemplate")} />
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
  const read = (): Promise<Schemas.MailTemplate | null> =>
    orNull(api.getEventMailTemplate({ ...at, template: name }), "template_not_found");
  const template = useLoad(read, [name]);
  return (
    <>
      <MailHeader current="/templates" />
      <Loaded of={template}>
        {(saved) => <Editor key={name} {...{ name, saved, read }} onChange={template.set} />}
      </Loaded>
    </>
  );
}
