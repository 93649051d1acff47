// Each item has a box of its own, so that rewording one is told apart from replacing it.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./button.tsx";
import { TextArea } from "./fields.tsx";
import type { Typed } from "./form.tsx";

export interface Worded {
  value: string;
  label: string;
}

/** The items that stay, in their new order and words. New ones are the lines of `name` itself. */
export function readWordings({ all }: Typed, name: string): Worded[] {
  const labels = all(`${name}:label`).map((label) => label.trim());
  if (labels.includes("")) throw new Error("A box in a list is empty. Fill it in, or remove it.");
  return all(`${name}:value`).map((value, index) => ({ value, label: labels[index] ?? value }));
}

interface Props {
  name: string;
  /** A plural, such as "Choices". */
  label: string;
  help: string;
  items: readonly Worded[];
}

export function WordingList({ name, label, help, items: given }: Props): VNode {
  const [items, setItems] = useState(given);
  const moveUp = (index: number): void =>
    setItems(items.toSpliced(index - 1, 2, ...items.slice(index - 1, index + 1).reverse()));
  return (
    <div class="stack">
      {items.length > 0 && (
        <fieldset class="stack tight">
          <legend>{label}</legend>
          <p class="muted fine">{help}</p>
          {items.map((item, index) => (
            <div key={item.value} class="wording-row">
              <input type="hidden" name={`${name}:value`} value={item.value} />
              <input
                type="text"
                name={`${name}:label`}
                aria-label={`Wording of ${item.label}`}
                defaultValue={item.label}
              />
              <Button
                small
                label={`Move ${item.label} up`}
                disabled={index === 0}
                onClick={() => moveUp(index)}
              >
                ↑
              </Button>
              <Button
                small
                label={`Remove ${item.label}`}
                onClick={() => setItems(items.toSpliced(index, 1))}
              >
                Remove
              </Button>
            </div>
          ))}
        </fieldset>
      )}
      <TextArea
        name={name}
        label={items.length > 0 ? `More ${label.toLowerCase()}` : label}
        help="One on each line."
        rows={items.length > 0 ? 2 : 4}
      />
    </div>
  );
}
