import type { ComponentChildren, VNode } from "preact";
import { useEvent } from "../../data/event.tsx";
import { PageHeader } from "../../ui/display.tsx";

const SECTIONS = [
  ["", "Send"],
  ["/sent", "Sent"],
  ["/templates", "Templates"],
  ["/lists", "Mailing lists"],
] as const;

interface Props {
  current: (typeof SECTIONS)[number][0];
  actions?: ComponentChildren;
}

export function MailHeader({ current, actions }: Props): VNode {
  const { pathTo } = useEvent();
  return (
    <div class="stack tight">
      <PageHeader title="Mail" actions={actions} />
      <nav class="tabs ruled-below" aria-label="Mail">
        {SECTIONS.map(([path, title]) => (
          <a
            key={path}
            href={pathTo(`/manage/mail${path}`)}
            aria-current={path === current ? "page" : undefined}
          >
            {title}
          </a>
        ))}
      </nav>
    </div>
  );
}
