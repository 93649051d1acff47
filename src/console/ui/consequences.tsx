import type { VNode } from "preact";

export interface Consequence {
  message: string;
  /** Such as "12 people". */
  howMany?: string | undefined;
  /** Some of them, and how many there are in all. */
  names?: readonly string[] | undefined;
  count?: number | undefined;
}

/** What a dry run found, for the dialog that asks before a change. */
export function Consequences({ items }: { items: readonly Consequence[] }): VNode | null {
  if (items.length === 0) return null;
  return (
    <ul class="ruled" aria-label="Consequences">
      {items.map(({ message, howMany, names = [], count = 0 }) => (
        <li key={message}>
          <p>
            {howMany && <strong>{howMany}: </strong>}
            {message}
          </p>
          {names.length > 0 && (
            <p class="muted fine">
              {names.join(", ")}
              {count > names.length && ` and ${count - names.length} more`}
            </p>
          )}
        </li>
      ))}
    </ul>
  );
}
