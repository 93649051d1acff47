import type { ComponentChildren, VNode } from "preact";
import { listInWords } from "../../../shared/words.ts";
import { api, type Input, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { confirm } from "../../ui/confirm.tsx";
import { Notice } from "../../ui/display.tsx";
import { Failed } from "../../ui/loaded.tsx";

export type Thing = NonNullable<Input<"listUses">["query"]>;

/** The pages show a name such as `late-rsvps` as "Late RSVPs". */
const HAVE_SHORT_NAMES = ["savedFilter", "mailingList", "template"];

function userInWords({ kind, name, label }: Schemas.Use): string {
  return name && HAVE_SHORT_NAMES.includes(kind)
    ? label.replace(`“${name}”`, `“${inWords(name)}”`)
    : label;
}

/** The users by name, under what a change means for them. Nothing where there are none. */
export function UseList({ uses }: { uses: readonly Schemas.Use[] }): VNode | null {
  if (uses.length === 0) return null;
  const effects = [...new Set(uses.map(({ effect }) => effect))];
  return (
    <Notice tone={uses.some(({ blocks }) => blocks) ? "warning" : "neutral"}>
      <strong>Used by</strong>
      <ul aria-label="Used by">
        {effects.map((effect) => {
          const labels = uses.filter((use) => use.effect === effect).map(userInWords);
          const list = listInWords(new Set(labels));
          return (
            <li key={effect}>
              {list.charAt(0).toUpperCase() + list.slice(1)}. <span class="muted">{effect}</span>
            </li>
          );
        })}
      </ul>
    </Notice>
  );
}

/** Asks what uses the thing. Put it in the dialog or page that changes it. */
export function UsedBy({ thing }: { thing: Thing }): VNode | null {
  const { at } = useEvent();
  const uses = useLoad(() => api.listUses({ ...at, query: thing }), [JSON.stringify(thing)]);
  if (uses.error !== undefined) return <Failed error={uses.error} retry={uses.reload} />;
  return <UseList uses={uses.value?.items ?? []} />;
}

interface RemovalQuestion {
  /** Such as "the filter “Vegans”". */
  what: string;
  detail: ComponentChildren;
  action?: string;
}

/** Asks before a removal, with what uses the thing. Where a use blocks it, says so and gives false. */
export async function confirmRemoval(
  uses: readonly Schemas.Use[],
  { what, detail, action = "Delete" }: RemovalQuestion,
): Promise<boolean> {
  if (uses.some(({ blocks }) => blocks)) {
    await confirm({
      title: `You cannot ${action.toLowerCase()} ${what} yet`,
      detail: <UseList uses={uses} />,
    });
    return false;
  }
  return confirm({
    title: `${action} ${what}?`,
    detail: (
      <div class="stack">
        <div>{detail}</div>
        <UseList uses={uses} />
      </div>
    ),
    action,
    danger: true,
  });
}
