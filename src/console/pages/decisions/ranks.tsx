import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { usePaged } from "../../data/use-load.ts";
import { useEvent } from "../../shell/event.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { DecisionBadge, PersonLink } from "../registrations/cells.tsx";
import { scoreInWords } from "../registrations/words.ts";

interface Props {
  changes: number;
  /** What assigning would do, while it is being previewed. */
  outcomes: readonly Schemas.AssignedOutcome[] | undefined;
}

function previewOf(outcome: Schemas.AssignedOutcome | undefined): VNode {
  if (outcome?.decision && outcome.decision !== outcome.previous) {
    return <StatusBadge status={outcome.decision} />;
  }
  const reasons = { ungraded: "Passed over: no score", lapsed: "Offer has lapsed" };
  return (
    <span class="muted">{outcome?.passedOver ? reasons[outcome.passedOver] : "No change"}</span>
  );
}

export function Ranks({ changes, outcomes }: Props): VNode {
  const { at } = useEvent();
  const ranks = usePaged((cursor) => api.listRanks({ ...at, query: { cursor } }), [changes]);
  const planned = new Map(outcomes?.map((outcome) => [outcome.registrationId, outcome]));
  const columns: Column<Schemas.Rank>[] = [
    { header: "Rank", numeric: true, cell: ({ rank }) => rank },
    {
      header: "Applicant",
      cell: ({ registration }) => (registration ? <PersonLink of={registration} /> : "Hidden"),
    },
    { header: "Score", numeric: true, cell: ({ finalScore }) => scoreInWords(finalScore) },
    { header: "Own", numeric: true, cell: ({ personalScore }) => scoreInWords(personalScore) },
    { header: "Team", numeric: true, cell: ({ teamScore }) => scoreInWords(teamScore) },
    {
      header: "Decision",
      cell: ({ registration }) => registration && <DecisionBadge of={registration} />,
    },
  ];
  if (outcomes) {
    columns.push({
      header: "Would become",
      cell: ({ registrationId }) => previewOf(planned.get(registrationId)),
    });
  }
  return (
    <>
      <h2>Ranks</h2>
      <Loaded of={ranks}>
        {({ items }) => (
          <Table
            label="Ranks"
            rows={items}
            keyOf={({ registrationId }) => registrationId}
            columns={columns}
            empty="Nobody has applied yet"
          />
        )}
      </Loaded>
      <ShowMore of={ranks} />
    </>
  );
}
