import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";
import { Button } from "./button.tsx";
import { confirm } from "./confirm.tsx";
import { Dialog } from "./dialog.tsx";
import { Form, type Typed } from "./form.tsx";

interface Props {
  title: string;
  submit?: string;
  wide?: boolean;
  onSubmit(typed: Typed): Promise<unknown>;
  onClose(): void;
  children: ComponentChildren;
}

/** A form in a dialog, which closes once it has been submitted without an error. */
export function FormDialog(props: Props): VNode {
  const { title, submit = "Save", wide, onSubmit, onClose, children } = props;
  const isUnsaved = useRef(() => false);
  const detail = "What you entered has not been saved.";
  const mayClose = async (): Promise<boolean> =>
    !isUnsaved.current() ||
    confirm({ title: "Close without saving?", detail, action: "Discard", danger: true });
  return (
    <Dialog title={title} wide={wide} onClose={onClose} mayClose={mayClose}>
      <Form
        isUnsaved={isUnsaved}
        submit={submit}
        onSubmit={(typed) => onSubmit(typed).then(onClose)}
        actions={<Button onClick={onClose}>Cancel</Button>}
      >
        {children}
      </Form>
    </Dialog>
  );
}
