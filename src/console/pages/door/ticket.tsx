import type { VNode } from "preact";
import { pathOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatDays, inWords } from "../../data/format.ts";
import { Empty, PageHeader } from "../../ui/display.tsx";
import { DownloadLink } from "../../ui/download-link.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { Unconfirmed } from "../accounts/unconfirmed.tsx";
import { Guardian } from "../applying/guardian.tsx";
import { HACKER, registrationsIn, useOwnStatus } from "../shared/own-status.ts";

function Pass({ registration }: { registration: Schemas.Registration }): VNode {
  const { event, at } = useEvent();
  const { answers, email, kind, status } = registration;
  const which = { ...at, query: { kind } };
  return (
    <section class="card stack ticket">
      <div>
        <h2>{[answers.firstName, answers.lastName].join(" ").trim() || email}</h2>
        <p class="muted">
          {event.name}
          {kind !== HACKER && ` · ${inWords(kind)}`}
        </p>
        <p class="muted">{formatDays(event)}</p>
      </div>
      <img
        src={pathOf("getOwnTicketSvg", which)}
        alt="Your ticket's QR code"
        width={280}
        height={280}
      />
      <StatusBadge status={status} />
      <Guardian registration={registration} />
      <DownloadLink
        class="button"
        href={pathOf("getOwnTicketPng", which)}
        fileName={`${event.slug}-ticket.png`}
      >
        Save as an image
      </DownloadLink>
    </section>
  );
}

export default function Ticket(): VNode {
  const { pathTo } = useEvent();
  const ownStatus = useOwnStatus();
  return (
    <div class="narrow stack">
      <PageHeader title="Your ticket">Show it at the door. A saved image works offline.</PageHeader>
      <Loaded of={ownStatus}>
        {(value) => {
          const admitted = registrationsIn(value).filter(({ status }) =>
            ["confirmed", "checkedIn"].includes(status),
          );
          if (admitted.length > 0)
            return admitted.map((own) => <Pass key={own.id} registration={own} />);
          if (value.withheld.length > 0) return <Unconfirmed withholds />;
          return (
            <Empty title="No ticket yet">
              It appears once you have a place and have said that you are coming.{" "}
              <a href={pathTo("")}>See where you stand</a>
            </Empty>
          );
        }}
      </Loaded>
    </div>
  );
}
