import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { api, type Schemas } from "../../data/api.ts";
import { Checkbox, Select, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { atControls, slugOf } from "../shared/form-input.ts";
import { zonesWith } from "../shared/setting-controls.tsx";
import { PresetList } from "./preset-list.tsx";
import { FIELDS } from "./settings-list.ts";

export function NewEvent({ isFirst }: { isFirst: boolean }): VNode {
  const { route } = useLocation();
  const [name, setName] = useState("");
  const [typedSlug, setSlug] = useState<string>();
  const slug = typedSlug ?? slugOf(name);
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();

  async function create({ text, all, checked }: Typed): Promise<void> {
    const body = {
      name,
      slug,
      timeZone: text("timeZone"),
      admission: text("admission") as Schemas.Event["admission"],
      presets: all("presets"),
      hidden: checked("hidden"),
      current: isFirst || checked("current"),
    };
    const event = await api.createEvent({ body }).catch(atControls());
    route(`/events/${event.slug}/manage/settings?new`);
  }

  return (
    <Form submit="Create the event" onSubmit={create}>
      <div class="editor-fields">
        <TextField name="name" label="Name" value={name} onChange={setName} />
        <TextField
          name="slug"
          label="Short name"
          help={`Its pages will be at /events/${slug || "…"}`}
          value={slug}
          onChange={setSlug}
        />
      </div>
      <div class="editor-fields">
        <Select name="timeZone" label="Time zone" options={zonesWith(timeZone)} value={timeZone} />
        {FIELDS.admission[1].draw("admission", "reviewed")}
      </div>
      <PresetList value={["mlh"]} />
      <Checkbox
        name="hidden"
        label="Hide it until it is ready"
        help="Otherwise people can apply as soon as it is made."
      />
      {!isFirst && <Checkbox name="current" label="Make it the current event" />}
    </Form>
  );
}
