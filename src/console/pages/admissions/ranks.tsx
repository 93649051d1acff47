import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { type Page, usePaged } from "../../data/use-load.ts";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { DecisionBadge, PersonLink } from "../registrations/cells.tsx";
import { scoreInWords } from "../shared/field-labels.ts";
import type { Plan } from "./assign.tsx";

interface Props {
  changes: number;
  /** What assigning would do, while it is being previewed. */
  plan: Plan | undefined;
}

type Row = Schemas.Rank & { outcome: Schemas.AssignedOutcome | undefined };

function previewOf(outcome: Schemas.AssignedOutcome | undefined): VNode | undefined {
  if (!outcome) return undefined;
  if (outcome.decision && outcome.decision !== outcome.previous) {
    return <StatusBadge status={outcome.decision} />;
  }
  const reasons = { ungraded: "Passed over: no score", lapsed: "Offer has lapsed" };
  return (
    <span class="muted">{outcome.passedOver ? reasons[outcome.passedOver] : "No change"}</span>
  );
}

export function Ranks({ changes, plan }: Props): VNode {
  const { at } = useEvent();

  async function pageAt(cursor: string | undefined): Promise<Page<Row>> {
    const [{ items, nextCursor }, preview] = await Promise.all([
      api.listRanks({ ...at, query: { cursor } }),
      plan && cursor
        ? api.assignDecisions({ ...at, query: { dryRun: true, cursor }, body: plan.body })
        : plan?.outcome,
    ]);
    const planned = new Map(preview?.items.map((outcome) => [outcome.registrationId, outcome]));
    const rows = items.map((rank) => ({ ...rank, outcome: planned.get(rank.registrationId) }));
    return { items: rows, nextCursor };
  }

  const ranks = usePaged(pageAt, [changes, plan]);
  const columns: Column<Row>[] = [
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
  if (plan) {
    columns.push({
      header: "Would become",
      cell: ({ outcome }) => previewOf(outcome),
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
