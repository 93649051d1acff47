import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf, type Schemas } from "../../data/api.ts";
import { Button } from "../../ui/button.tsx";
import { Chips } from "../../ui/chips.tsx";
import { Notice } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { type Marks, movedTo, withDigit } from "./marks.ts";

const LONGEST_ROW_OF_BUTTONS = 10;

interface ScaleProps {
  category: Schemas.ReviewSheet["categories"][number];
  mark: number | undefined;
  onMark(mark: number): void;
}

function Scale({ category: { key, label, max }, mark, onMark }: ScaleProps): VNode {
  const value = String(mark ?? "");
  const choose = (chosen: string): void => onMark(Number(chosen));
  if (max > LONGEST_ROW_OF_BUTTONS) {
    return (
      <TextField
        name={`marks.${key}`}
        type="number"
        label={`${label}, out of ${max}`}
        value={value}
        onChange={choose}
      />
    );
  }
  const options = Array.from({ length: max + 1 }, (_, each) => [`${each}`, `${each}`] as const);
  return (
    <>
      <b>{label}</b>
      <Chips label={label} options={options} chosen={[value]} onPress={choose} />
    </>
  );
}

/** Ignores keys that the focused control or the browser already uses. */
function isShortcut({ key, target, repeat, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (repeat || ctrlKey || metaKey || altKey || !(target instanceof Element)) return false;
  return !target.matches(key === "Enter" ? "a, .button, .skip-link" : "input");
}

interface Props {
  sheet: Schemas.ReviewSheet;
  onSave(marks: Record<string, number>): Promise<void>;
  onSkip(): Promise<void>;
  onBack: (() => Promise<void>) | undefined;
}

export function Marking({
  sheet: { categories, marks: earlier },
  onSave,
  onSkip,
  onBack,
}: Props): VNode {
  const [marks, setMarks] = useState<Marks>({ given: earlier, position: 0, isOpen: false });
  const [problem, setProblem] = useState<string>();
  const isBusy = useRef(false);

  async function run(step: (() => Promise<void>) | undefined): Promise<void> {
    if (isBusy.current || !step) return;
    isBusy.current = true;
    setProblem(undefined);
    await step().catch((error: unknown) => setProblem(messageOf(error)));
    isBusy.current = false;
  }

  async function save(): Promise<void> {
    const unmarked = categories.find(({ key }) => marks.given[key] === undefined);
    if (!unmarked) {
      const applying = categories.map(({ key }) => [key, marks.given[key]]);
      return onSave(Object.fromEntries(applying));
    }
    setMarks(movedTo(marks, categories, categories.indexOf(unmarked)));
    setProblem(`Give a mark for ${unmarked.label} first.`);
  }

  useLayoutEffect(() => {
    const actions: Record<string, () => unknown> = {
      enter: () => run(save),
      s: () => run(onSkip),
      b: () => run(onBack),
      j: () => setMarks(movedTo(marks, categories, marks.position + 1)),
      k: () => setMarks(movedTo(marks, categories, marks.position - 1)),
    };
    function press(event: KeyboardEvent): void {
      const action = /^\d$/.test(event.key)
        ? () => setMarks(withDigit(marks, categories, Number(event.key)))
        : actions[event.key.toLowerCase()];
      if (!action || !isShortcut(event)) return;
      event.preventDefault();
      if (!isBusy.current) action();
    }
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  });

  return (
    <section class="card stack marking" aria-label="Your marks">
      {categories.map((category, position) => (
        <div
          key={category.key}
          class="stack tight scale"
          aria-current={position === marks.position}
        >
          <Scale
            category={category}
            mark={marks.given[category.key]}
            onMark={(mark) =>
              setMarks({ given: { ...marks.given, [category.key]: mark }, position, isOpen: false })
            }
          />
          {category.help && <p class="muted fine">{category.help}</p>}
        </div>
      ))}
      <p class="visually-hidden" role="status">
        {categories
          .map(({ key, label }) => `${label}: ${marks.given[key] ?? "no mark"}.`)
          .join(" ")}
      </p>
      {problem && <Notice tone="bad">{problem}</Notice>}
      <div class="row">
        <Button look="primary" onClick={() => run(save)}>
          Save and next
        </Button>
        <Button onClick={() => run(onSkip)}>Skip</Button>
        {onBack && <Button onClick={() => run(onBack)}>Back</Button>}
      </div>
      <ul class="keys muted fine" aria-label="Keys">
        <li>
          <span>
            <kbd>0</kbd>–<kbd>9</kbd>
          </span>{" "}
          Mark and move down
        </li>
        <li>
          <span>
            <kbd>J</kbd> <kbd>K</kbd>
          </span>{" "}
          Next or previous category
        </li>
        <li>
          <span>
            <kbd>Enter</kbd>
          </span>{" "}
          Save and go on
        </li>
        <li>
          <span>
            <kbd>S</kbd>
          </span>{" "}
          Skip it for good
        </li>
        <li>
          <span>
            <kbd>B</kbd>
          </span>{" "}
          Back to the last one
        </li>
      </ul>
    </section>
  );
}
