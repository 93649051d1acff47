import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Assign, type Plan } from "./assign.tsx";
import { Ranks } from "./ranks.tsx";
import { Release } from "./release.tsx";
import { Seats } from "./seats.tsx";

function Totals({ changes }: { changes: number }): VNode {
  const { at } = useEvent();
  const statistics = useLoad(
    () => api.getStatistics({ ...at, query: { refresh: true } }),
    [changes],
  );
  return <Loaded of={statistics}>{(value) => <Seats statistics={value} />}</Loaded>;
}

export default function Decisions(): VNode {
  const { may } = useEvent();
  const [changes, setChanges] = useState(0);
  const [plan, setPlan] = useState<Plan>();

  function changed(): void {
    setPlan(undefined);
    setChanges((count) => count + 1);
  }

  return (
    <>
      <PageHeader title="Decisions">Applicants learn nothing until you release.</PageHeader>
      {may("statistics:read") && <Totals changes={changes} />}
      <div class="panels">
        {may("decisions:write") && may("reviews:read") && (
          <Assign plan={plan} onPlan={setPlan} onAssigned={changed} />
        )}
        {may("decisions:release") && <Release changes={changes} onReleased={changed} />}
      </div>
      {may("reviews:read") && <Ranks changes={changes} plan={plan} />}
    </>
  );
}
