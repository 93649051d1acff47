import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useEvent } from "../../data/event.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { MailTrouble, useLiveFigures } from "../shared/live-figures.tsx";
import { Assign, type Plan } from "./assign.tsx";
import { Ranks } from "./ranks.tsx";
import { Release } from "./release.tsx";
import { Seats } from "./seats.tsx";

export default function Decisions(): VNode {
  const { may } = useEvent();
  const [changes, setChanges] = useState(0);
  const figures = useLiveFigures(undefined, changes);
  const [plan, setPlan] = useState<Plan>();

  function changed(): void {
    setPlan(undefined);
    setChanges((count) => count + 1);
  }

  return (
    <>
      <PageHeader title="Decisions">Applicants learn nothing until you release.</PageHeader>
      <MailTrouble figures={figures.value} />
      <Loaded of={figures}>{(value) => value && <Seats statistics={value} />}</Loaded>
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
