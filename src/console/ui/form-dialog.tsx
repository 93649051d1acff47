import type { ComponentChildren, VNode } from "preact";
import { Button } from "./button.tsx";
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
  return (
    <Dialog title={title} wide={wide} onClose={onClose}>
      <Form
        submit={submit}
        onSubmit={(typed) => onSubmit(typed).then(onClose)}
        actions={<Button onClick={onClose}>Cancel</Button>}
      >
        {children}
      </Form>
    </Dialog>
  );
}
