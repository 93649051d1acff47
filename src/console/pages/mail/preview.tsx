import type { VNode } from "preact";
import { api, type Input, messageOf } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { useSettled } from "../../data/use-settled.ts";
import { Notice } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";

interface Props {
  name: string;
  body: Input<"previewEventMailTemplate">["body"];
}

/** The text part alone: a template's HTML never enters the page. A test mail shows that. */
export function Preview({ name, body }: Props): VNode {
  const { at, event } = useEvent();
  const settled = useSettled(JSON.stringify(body));
  const tags = { eventName: event.name, ...body?.tags };
  const preview = useLoad(
    () => api.previewEventMailTemplate({ ...at, template: name, body: { ...body, tags } }),
    [name, settled],
  );
  if (preview.error) return <Notice tone="warning">{messageOf(preview.error)}</Notice>;
  return (
    <Loaded of={preview}>
      {({ subject, text }) => (
        <section class="letter stack" aria-label="Preview">
          <b>{subject}</b>
          <p class="prose">{text}</p>
        </section>
      )}
    </Loaded>
  );
}
