import { Fragment, type VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Card, Notice, PageHeader } from "../../ui/display.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { saveChanges } from "../../ui/save-changes.ts";
import { toast } from "../../ui/toast.tsx";
import { readWordings } from "../../ui/wording-list.tsx";
import { valueInWords } from "../shared/field-labels.ts";
import { atControls } from "../shared/form-input.ts";
import type { Setting } from "../shared/setting-controls.tsx";
import { changeEvent } from "./change-event.tsx";
import { FIELDS, GROUPS, SETTINGS } from "./settings-list.ts";

interface Entry {
  /** The API's name for it in a refusal. */
  name: string;
  group: string;
  setting: Setting<unknown>;
  value: unknown;
}

function entriesOf(
  list: Record<string, [string, Setting<unknown>]>,
  values: Record<string, unknown>,
  prefix = "",
): Entry[] {
  return Object.entries(list)
    .filter(([key]) => key in values)
    .map(([key, [group, setting]]) => ({
      name: prefix + key,
      group,
      setting,
      value: values[key],
    }));
}

const entriesAt = (event: Schemas.Event): Entry[] => [
  ...entriesOf(FIELDS, event),
  ...entriesOf(SETTINGS, event.settings ?? {}, "settings."),
];

export default function Settings(): VNode {
  const { event, at, setEvent } = useEvent();
  const { route, query } = useLocation();
  const [seen, setSeen] = useState(event);
  const entries = entriesAt(seen);

  async function save(typed: Typed): Promise<void> {
    const { timeZone } = seen;
    const given = entries.map(({ name, setting, value }) => [
      name,
      setting.read(typed, name, { value, timeZone }),
    ]);
    const saved = await saveChanges<Schemas.Event, Record<string, unknown>>({
      seen,
      fieldsOf: (one) => Object.fromEntries(entriesAt(one).map(({ name, value }) => [name, value])),
      typed: Object.fromEntries(given),
      read: () => api.getEvent(at),
      write: (changes, base) =>
        changeEvent(changes, base, readWordings(typed, "settings.prizeTracks")),
      labelOf: (key) => entries.find(({ name }) => name === key)?.setting.label ?? key,
      textOf: (key, value) =>
        key.endsWith("At") ? valueInWords(value, key, { timeZone }) : undefined,
      isProse: (key) => key === "summary" || key === "brief",
    }).catch(atControls());
    toast("The settings are saved.");
    setSeen(saved);
    if (saved.slug === at.event) setEvent(saved);
    else route(`/events/${saved.slug}/manage/settings`, true);
  }

  return (
    <div class="long-form stack">
      <PageHeader title="Settings" />
      {"new" in query && (
        <Notice tone="good">
          The event is made. Set its dates and seats here, then look over its forms and invite your
          team.
        </Notice>
      )}
      <Form key={seen.version} submit="Save settings" onSubmit={save}>
        {GROUPS.map((title) => (
          <Card key={title} title={title}>
            <div class="editor-fields">
              {entries
                .filter(({ group }) => group === title)
                .map(({ name, setting, value }) => (
                  <Fragment key={name}>{setting.draw(name, value)}</Fragment>
                ))}
            </div>
          </Card>
        ))}
      </Form>
    </div>
  );
}
