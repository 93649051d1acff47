import type { ComponentChildren, VNode } from "preact";
import { messageOf } from "../data/api.ts";
import type { Load, Page, Paged } from "../data/use-load.ts";
import { Button } from "./button.tsx";
import { Notice } from "./display.tsx";

export function Failed({ error, retry }: { error: unknown; retry(): unknown }): VNode {
  return (
    <Notice tone="bad">
      <div class="heading">
        <span>{messageOf(error)}</span>
        <Button small onClick={retry}>
          Try again
        </Button>
      </div>
    </Notice>
  );
}

interface Props<Value> {
  of: Load<Value>;
  /** Nothing else is on the screen yet. */
  alone?: boolean;
  children(value: Value): ComponentChildren;
}

/** The loading and error states of anything that comes from the API. */
export function Loaded<Value>({ of, alone, children }: Props<Value>): VNode {
  if (of.value !== undefined) return <>{children(of.value)}</>;
  const state =
    of.error === undefined ? (
      <div class="loading" role="status" aria-label="Loading">
        <span />
        <span />
        <span />
      </div>
    ) : (
      <Failed error={of.error} retry={of.reload} />
    );
  return alone ? <main class="page">{state}</main> : state;
}

export function ShowMore({
  of,
}: {
  of: Pick<Paged<Page<unknown>>, "value" | "more">;
}): VNode | null {
  if (!of.value?.nextCursor) return null;
  return (
    <div class="row centred">
      <Button onClick={of.more}>Show more</Button>
    </div>
  );
}
