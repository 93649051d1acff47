import type { ComponentChildren, VNode } from "preact";
import { Card, PageHeader } from "../../ui/display.tsx";

interface Props {
  title: string;
  lead?: ComponentChildren;
  /** A line under the card. */
  footer?: ComponentChildren;
  children: ComponentChildren;
}

/** A page that asks one thing. */
export function NarrowPage({ title, lead, footer, children }: Props): VNode {
  return (
    <div class="narrow stack">
      <PageHeader title={title}>{lead}</PageHeader>
      <Card>{children}</Card>
      {footer && <p class="muted">{footer}</p>}
    </div>
  );
}
