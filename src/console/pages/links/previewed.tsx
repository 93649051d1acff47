import type { ComponentChildren, VNode } from "preact";
import { isRefusal } from "../../data/api.ts";
import type { Load } from "../../data/use-load.ts";
import { Loaded } from "../../ui/loaded.tsx";

interface Props<Preview> {
  of: Load<Preview>;
  /** Who can send another link. */
  sender: string;
  children(preview: Preview): ComponentChildren;
}

/** What a link offers. For a dead link, it says whom to ask for a new one. */
export function Previewed<Preview>({ of, sender, children }: Props<Preview>): VNode {
  if (!isRefusal(of.error, "invalid_link", "inviter_lacks_right")) {
    return <Loaded of={of}>{children}</Loaded>;
  }
  return (
    <p>
      {of.error.message} If you need another, ask {sender}.
    </p>
  );
}
