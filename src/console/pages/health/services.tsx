import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Badge, Card, Notice, PageHeader, type Tone } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";

const TONES: Readonly<Record<Schemas.Service["state"], Tone>> = {
  off: "neutral",
  incomplete: "warning",
  ready: "good",
};

function Service({ name, purpose, state, settings, problems }: Schemas.Service): VNode {
  return (
    <Card title={name} actions={<Badge tone={TONES[state]}>{inWords(state)}</Badge>}>
      <p class="muted">{purpose}</p>
      {problems.map((problem) => (
        <Notice key={problem} tone="warning">
          {problem}
        </Notice>
      ))}
      <ul class="editor-list">
        {settings.map(({ name: setting, required, present }) => (
          <li key={setting} class="heading">
            <code>{setting}</code>
            {present ? (
              <Badge tone="good">Set</Badge>
            ) : (
              <Badge>{required ? "Needed" : "Optional"}</Badge>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}

export default function Services(): VNode {
  const list = useLoad(() => api.listServices(), []);
  return (
    <>
      <PageHeader title="Services">
        Give a setting with <code>npx wrangler secret put NAME</code>. Values are never shown here.
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (
          <div class="columns">
            {items.map((service) => (
              <Service key={service.name} {...service} />
            ))}
          </div>
        )}
      </Loaded>
    </>
  );
}
