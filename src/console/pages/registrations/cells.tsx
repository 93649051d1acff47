import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { nameOf } from "../shared/field-labels.ts";

interface Props {
  of: Schemas.FoundRegistration;
}

export function PersonLink({ of }: Props): VNode {
  const { pathTo } = useEvent();
  const name = nameOf(of);
  return (
    <div class="person">
      <a class="truncate" href={pathTo(`/manage/registrations/${of.id}`)}>
        {name}
      </a>
      {name !== of.email && <span class="muted fine truncate">{of.email}</span>}
    </div>
  );
}

export function DecisionBadge({ of: { decision, releasedDecision } }: Props): VNode {
  return (
    <span class="unbroken">
      {decision ? <StatusBadge status={decision} /> : <span class="muted">–</span>}
      {decision !== undefined && decision !== releasedDecision && (
        <span class="muted fine"> not released</span>
      )}
    </span>
  );
}
