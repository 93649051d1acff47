import type { VNode } from "preact";
import { api, type Input, isRefusal, messageOf } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { useSettled } from "../../data/use-settled.ts";
import { Notice } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { partLabel } from "./template-parts.ts";

/** A fault of the draft goes under the label that the editor gives its part. */
function faultOf(error: unknown): string {
  const [fault] = isRefusal(error, "invalid_input") ? error.errors : [];
  const [holder, part = ""] = fault?.field.split(".") ?? [];
  return holder === "draft" ? `${partLabel(part)}: ${fault?.message}` : messageOf(error);
}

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
  if (preview.error) return <Notice tone="warning">{faultOf(preview.error)}</Notice>;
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
