import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./button.tsx";
import { Dialog } from "./dialog.tsx";

interface Question {
  title: string;
  /** What will happen, and to how many. */
  detail: ComponentChildren;
  /** The label of the button that says yes. Without one, there is nothing to agree to. */
  action?: string;
  danger?: boolean;
}

/** Thrown when someone says no on the way to a save, so that their form stays open as it is. */
export class NotSaved extends Error {
  constructor() {
    super("Nothing was saved. What you entered is still here.");
  }
}

type Asked = Question & { answer(yes: boolean): void };

let show: (asked: Asked) => void;

/** Ask before anything that cannot be undone. */
export function confirm(question: Question): Promise<boolean> {
  return new Promise((answer) => show({ ...question, answer }));
}

export function Confirmations(): VNode | null {
  const [asked, setAsked] = useState<Asked | null>(null);
  show = setAsked;
  if (!asked) return null;
  const close = (yes: boolean) => (): void => {
    setAsked(null);
    asked.answer(yes);
  };
  return (
    <Dialog title={asked.title} onClose={close(false)}>
      <div>{asked.detail}</div>
      <div class="row">
        {asked.action && (
          <Button look={asked.danger ? "danger" : "primary"} onClick={close(true)}>
            {asked.action}
          </Button>
        )}
        <Button onClick={close(false)}>{asked.action ? "Cancel" : "Go back"}</Button>
      </div>
    </Dialog>
  );
}
