import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatDays, formatInstant } from "../../data/format.ts";
import { Card, Facts } from "../../ui/display.tsx";
import { LinkedText } from "../../ui/linked-text.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Unconfirmed } from "../accounts/unconfirmed.tsx";
import { HACKER, registrationsIn, useOwnStatus } from "../shared/own-status.ts";
import { FirstStep, OtherForms } from "./first-step.tsx";
import { StatusCard } from "./status-card.tsx";

function Dates({ event }: { event: Schemas.Event }): VNode | null {
  const instants = {
    "Applications close": event.applicationsCloseAt,
    Starts: event.startsAt,
    Ends: event.endsAt,
  };
  const items = Object.entries(instants).flatMap(([label, instant]) =>
    instant ? [[label, formatInstant(instant, event.timeZone)] as const] : [],
  );
  if (items.length === 0) return null;
  return (
    <Card title="Dates">
      <Facts items={items} />
    </Card>
  );
}

export default function Front(): VNode {
  const { event } = useEvent();
  const ownStatus = useOwnStatus();
  return (
    <div class="readable stack">
      <div class="hero">
        {event.startsAt && <p class="hero-dates">{formatDays(event)}</p>}
        <h1>{event.name}</h1>
        {event.summary && (
          <p>
            <LinkedText text={event.summary} />
          </p>
        )}
      </div>
      <Unconfirmed
        blocksSubmitting={ownStatus.value?.next.includes("verifyEmail")}
        withholds={Boolean(ownStatus.value?.withheld.length)}
      />
      <Loaded of={ownStatus}>
        {(value) => (
          <>
            {registrationsIn(value).map((own) => (
              <StatusCard
                key={own.id}
                ownStatus={value}
                registration={own}
                reload={ownStatus.reload}
              />
            ))}
            {value.registration?.kind !== HACKER && !value.withheld.includes(HACKER) && (
              <FirstStep ownStatus={value} />
            )}
            <OtherForms ownStatus={value} />
          </>
        )}
      </Loaded>
      {event.brief && (
        <Card title="The brief">
          <LinkedText text={event.brief} />
        </Card>
      )}
      <Dates event={event} />
    </div>
  );
}
