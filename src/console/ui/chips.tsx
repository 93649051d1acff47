import type { VNode } from "preact";

interface Props<Value extends string> {
  /** What the group chooses, for a screen reader. */
  label: string;
  options: readonly (readonly [value: Value, label: string])[];
  chosen: readonly Value[];
  onPress(value: Value): void;
}

/** A row of buttons that stay pressed. */
export function Chips<Value extends string>(props: Props<Value>): VNode {
  return (
    <fieldset class="chips" aria-label={props.label}>
      {props.options.map(([value, label]) => (
        <button
          key={value}
          type="button"
          aria-pressed={props.chosen.includes(value)}
          onClick={() => props.onPress(value)}
        >
          {label}
        </button>
      ))}
    </fieldset>
  );
}

/** The list with `item` added, or without it if it was there. */
export function toggled<Item>(list: readonly Item[], item: Item): Item[] {
  return list.includes(item) ? list.filter((each) => each !== item) : [...list, item];
}
