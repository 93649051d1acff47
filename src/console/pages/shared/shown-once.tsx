import type { VNode } from "preact";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { toast } from "../../ui/toast.tsx";

export function ShownOnce(props: { title: string; secret: string; onClose(): void }): VNode {
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(props.secret).then(() => toast("Copied."));
  return (
    <Dialog title={props.title} onClose={props.onClose}>
      <p>Copy it now and keep it secret. It is not shown again.</p>
      <pre class="secret">{props.secret}</pre>
      <div class="row">
        <Button look="primary" onClick={copy}>
          Copy
        </Button>
        <Button onClick={props.onClose}>Done</Button>
      </div>
    </Dialog>
  );
}
