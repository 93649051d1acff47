import type { ComponentChildren, VNode } from "preact";

export type Tone = "neutral" | "accent" | "good" | "warning" | "bad";

interface Titled {
  title: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** The page's one `h1`. Its children are a line of explanation. */
export function PageHeader({ title, actions, children }: Titled): VNode {
  return (
    <div class="heading">
      <div>
        <h1>{title}</h1>
        {children && <p class="muted">{children}</p>}
      </div>
      {actions && <div class="row">{actions}</div>}
    </div>
  );
}

export function Card({ title, actions, children }: Partial<Titled>): VNode {
  return (
    <section class="card stack">
      {title && (
        <div class="heading">
          <h2>{title}</h2>
          {actions && <div class="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

export function Empty({ title, children }: Omit<Titled, "actions">): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <div class="muted">{children}</div>}
    </div>
  );
}

interface Toned {
  tone?: Tone;
  children: ComponentChildren;
}

export function Notice({ tone = "accent", children }: Toned): VNode {
  return (
    <div class={`notice tone-${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {children}
    </div>
  );
}

export function Badge({ tone = "neutral", children }: Toned): VNode {
  return <span class={`badge tone-${tone}`}>{children}</span>;
}

export function Figure({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <div class="card figure">
      <span class="muted">{label}</span>
      <strong>{children}</strong>
    </div>
  );
}

export function Facts({
  items,
}: {
  items: readonly (readonly [string, ComponentChildren])[];
}): VNode {
  return (
    <dl class="facts">
      {items.map(([term, value]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A link that somebody typed. Anything but a web address stays text. */
export function TypedLink({
  to,
  children = to,
}: {
  to: string;
  children?: ComponentChildren;
}): VNode {
  if (!/^https?:\/\//i.test(to)) return <span>{to}</span>;
  return (
    <a href={to} target="_blank" rel="noopener noreferrer nofollow">
      {children}
    </a>
  );
}
