import { render, type VNode } from "preact";
import type { Conflict } from "../data/merge.ts";
import type { Typed } from "./form.tsx";
import { FormDialog } from "./form-dialog.tsx";

/** How to put a resource's fields to a person. */
export interface Wording {
  labelOf(key: string): string;
  /** For a value that does not read well as it is, such as an instant or an id. */
  textOf?(key: string, value: unknown): string | undefined;
  /** Whether the field is prose, so that both texts can be kept, one after the other. */
  isProse?(key: string): boolean;
}

function plainText(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return typeof value === "object" ? Object.values(value).map(plainText).join(", ") : String(value);
}

interface Option {
  label: string;
  value: unknown;
}

function optionsOf({ key, mine, theirs }: Conflict, { isProse }: Wording): Option[] {
  const canJoin = isProse?.(key) && mine && theirs;
  return [
    { label: "What you entered here", value: mine },
    { label: "What was saved elsewhere", value: theirs },
    ...(canJoin ? [{ label: "Both", value: `${theirs}\n\n${mine}` }] : []),
  ];
}

interface Props {
  conflicts: readonly Conflict[];
  wording: Wording;
  onChoose(chosen: Record<string, unknown>): void;
  onClose(): void;
}

function ConflictDialog({ conflicts, wording, onChoose, onClose }: Props): VNode {
  async function choose({ checked, number }: Typed): Promise<void> {
    const chosen = conflicts.map((conflict) => {
      const { key } = conflict;
      if (!checked(key)) throw new Error(`Choose what to keep for “${wording.labelOf(key)}”.`);
      return [key, optionsOf(conflict, wording)[number(key) ?? 0]?.value];
    });
    onChoose(Object.fromEntries(chosen));
  }
  return (
    <FormDialog title="Choose what to keep" submit="Keep this" onSubmit={choose} onClose={onClose}>
      <p>This was also changed in another tab, on another device or by someone else.</p>
      {conflicts.map((conflict) => (
        <fieldset key={conflict.key} class="conflict">
          <legend>{wording.labelOf(conflict.key)}</legend>
          {optionsOf(conflict, wording).map(({ label, value }, index) => (
            <label key={label}>
              <input type="radio" name={conflict.key} value={index} />
              <strong>{label}</strong>
              <span>
                {(wording.textOf?.(conflict.key, value) ?? plainText(value)) || <em>Nothing</em>}
              </span>
            </label>
          ))}
        </fieldset>
      ))}
    </FormDialog>
  );
}

/** Shows both values of each field. Gives the chosen ones by key, or nothing if the person cancels. */
export function askWhatToKeep(
  conflicts: readonly Conflict[],
  wording: Wording,
): Promise<Record<string, unknown> | undefined> {
  const host = document.body.appendChild(document.createElement("div"));
  return new Promise((answer) => {
    function close(): void {
      render(null, host);
      host.remove();
      answer(undefined);
    }
    render(<ConflictDialog {...{ conflicts, wording }} onChoose={answer} onClose={close} />, host);
  });
}
