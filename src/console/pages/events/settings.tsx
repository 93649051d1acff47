import { Fragment, type VNode } from "preact";
import { useLocation } from "preact-iso";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { confirm } from "../../ui/confirm.tsx";
import { Card, Notice, PageHeader } from "../../ui/display.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { atControls } from "../shared/form-input.ts";
import type { Setting } from "../shared/setting-controls.tsx";
import { FIELDS, GROUPS, SETTINGS } from "./settings-list.ts";

interface Entry {
  key: string;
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
      key,
      name: prefix + key,
      group,
      setting,
      value: values[key],
    }));
}

/** Only what changed is sent, so that two people who edit different things keep both. */
function changesIn(entries: Entry[], typed: Typed, timeZone: string): Record<string, unknown> {
  const changes = entries.flatMap(({ key, name, setting, value }) => {
    const next = setting.read(typed, name, { value, timeZone });
    return JSON.stringify(next) === JSON.stringify(value) ? [] : [[key, next]];
  });
  return Object.fromEntries(changes);
}

function confirmErasure(days: number): Promise<boolean> {
  return confirm({
    title: "Erase personal data automatically?",
    detail: `Every registration's personal data is erased for good ${counted(days, "day")} after the event ends.`,
    action: "Save",
    danger: true,
  });
}

export default function Settings(): VNode {
  const { event, at, setEvent } = useEvent();
  const { route, query } = useLocation();
  const fields = entriesOf(FIELDS, event);
  const settings = entriesOf(SETTINGS, event.settings ?? {}, "settings.");

  async function save(typed: Typed): Promise<void> {
    const changed = changesIn(settings, typed, event.timeZone);
    const { eraseAfterDays } = changed;
    if (typeof eraseAfterDays === "number" && !(await confirmErasure(eraseAfterDays))) return;
    const body = { ...changesIn(fields, typed, event.timeZone), settings: changed };
    const saved = await api.updateEvent({ ...at, body }).catch(atControls());
    toast("The settings are saved.");
    if (saved.slug === event.slug) setEvent(saved);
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
      <Form submit="Save settings" onSubmit={save}>
        {GROUPS.map((title) => (
          <Card key={title} title={title}>
            <div class="editor-fields">
              {[...fields, ...settings]
                .filter(({ group }) => group === title)
                .map(({ name, setting, value }) => (
                  <Fragment key={`${name} ${JSON.stringify(value)}`}>
                    {setting.draw(name, value)}
                  </Fragment>
                ))}
            </div>
          </Card>
        ))}
      </Form>
    </div>
  );
}
