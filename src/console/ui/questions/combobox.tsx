import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { counted } from "../../data/format.ts";
import type { Control } from "../form.tsx";

const PAUSE_MS = 150;

interface Props {
  control: Control & { disabled?: boolean };
  value: string;
  onChange(value: string): void;
  suggest(typed: string): Promise<string[]> | string[];
}

/** A text box that suggests, and takes any text: ARIA's combobox with list autocomplete. */
export function Combobox({ control, value, onChange, suggest }: Props): VNode {
  const [isOpen, setOpen] = useState(false);
  const [options, setOptions] = useState<string[]>([]);
  const [active, setActive] = useState(-1);
  const list = useRef<HTMLDivElement>(null);
  const shown = isOpen ? options : [];
  const listId = `${control.id}-options`;

  useEffect(() => {
    setActive(-1);
    if (!isOpen) return;
    let isCurrent = true;
    const timer = setTimeout(async () => {
      // Without suggestions it is still a text box, so a failure needs no message.
      const found = await Promise.resolve(suggest(value)).catch(() => []);
      if (!isCurrent) return;
      setOptions(found);
      setActive(-1);
    }, PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [value, isOpen]);

  useEffect(() => {
    list.current?.children[active]?.scrollIntoView({ block: "nearest" });
  }, [active]);

  function choose(option: string): void {
    onChange(option);
    setOpen(false);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const chosen = shown[active];
    if (event.key === "ArrowDown") {
      setOpen(true);
      setActive(active + 1 < shown.length ? active + 1 : 0);
    } else if (shown.length === 0) return;
    else if (event.key === "ArrowUp") setActive((active > 0 ? active : shown.length) - 1);
    else if (event.key === "Enter") choose(chosen ?? value);
    else if (event.key === "Escape") setOpen(false);
    else return;
    event.preventDefault();
  }

  return (
    <div class="combobox">
      <input
        {...control}
        type="text"
        role="combobox"
        autoComplete="off"
        aria-autocomplete="list"
        aria-expanded={shown.length > 0}
        aria-controls={listId}
        aria-activedescendant={shown[active] === undefined ? undefined : `${listId}-${active}`}
        value={value}
        onInput={(event) => {
          setOpen(true);
          onChange(event.currentTarget.value);
        }}
        onClick={() => setOpen(true)}
        onKeyDown={onKeyDown}
        onBlur={() => setOpen(false)}
      />
      <div
        ref={list}
        id={listId}
        role="listbox"
        aria-label="Suggestions"
        tabIndex={-1}
        hidden={shown.length === 0}
        onMouseDown={(event) => event.preventDefault()}
      >
        {shown.map((option, index) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the focus stays in the text box, which has the keys.
          <div
            key={option}
            id={`${listId}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onClick={() => choose(option)}
          >
            {option}
          </div>
        ))}
      </div>
      <span class="visually-hidden" aria-live="polite">
        {shown.length > 0 && counted(shown.length, "suggestion")}
      </span>
    </div>
  );
}
