import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/display.tsx";
import type { ViewState } from "../search/view.ts";
import type { Decision } from "../shared/field-labels.ts";

type Props = Pick<ViewState, "view" | "change"> & { decision: Decision };

/** A status is what the person was told, so its chip misses the decisions that await release. */
export function NotTold({ decision, view, change }: Props): VNode | null {
  const { at } = useEvent();
  const figures = useLoad(() => api.getLiveStatistics(at), []);
  const count = figures.value?.decisions?.unreleased[decision];
  if (!count) return null;
  const rules = [...view.rules, { field: "decision", test: "eq", value: decision }];
  return (
    <Notice>
      <div class="heading">
        A status is what people have been told. It leaves out {counted(count, "person", "people")}{" "}
        whom you {decision} and have not told yet.
        <Button small onClick={() => change({ statuses: [], rules })}>
          Show everyone {decision}
        </Button>
      </div>
    </Notice>
  );
}
