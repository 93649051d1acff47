import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Facts, PageHeader } from "../../ui/display.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { useScope } from "../shared/scope.ts";

type Entry = Schemas.AuditEntry;

interface Narrowing {
  words: string;
  query: { action?: string; actorId?: string; target?: string };
}

function actorOf({ actorEmail, tokenId }: Entry): string {
  return (actorEmail ?? "Hackdesk") + (tokenId ? ", through a token" : "");
}

/** Nested details as a flat list of labelled values. */
function factsOf(value: unknown, label = ""): [string, string][] {
  const isNested = (inner: unknown): inner is object => typeof inner === "object" && inner !== null;
  if (Array.isArray(value) && !value.some(isNested)) return [[label, value.join(", ") || "None"]];
  if (typeof value === "boolean") return [[label, value ? "Yes" : "No"]];
  if (!isNested(value)) return [[label, String(value ?? "None")]];
  return Object.entries(value).flatMap(([key, inner]) =>
    factsOf(inner, label ? `${label} › ${inWords(key)}` : inWords(key)),
  );
}

export default function AuditTrail(): VNode {
  const { at, when } = useScope();
  const [only, setOnly] = useState<Narrowing>();
  const [opened, setOpened] = useState<Entry>();
  const list = usePaged(
    (cursor) => {
      const query = { cursor, ...only?.query };
      return at ? api.getEventAuditTrail({ ...at, query }) : api.getAuditTrail({ query });
    },
    [only],
  );

  function details(entry: Entry): VNode {
    const { action, actorId, target } = entry;
    const narrow = (words: string, query: Narrowing["query"]) => (): void => {
      setOnly({ words, query });
      setOpened(undefined);
    };
    return (
      <Dialog title={inWords(action)} wide onClose={() => setOpened(undefined)}>
        <Facts
          items={[
            ["When", when(entry.at)],
            ["Who", actorOf(entry)],
            ...factsOf(entry.details ?? {}),
            ["ID of the thing changed", target ?? "None"],
            ["Request ID", entry.requestId],
          ]}
        />
        <div class="row">
          <Button onClick={narrow(`Only “${inWords(action)}”.`, { action })}>
            All of this kind
          </Button>
          {actorId && (
            <Button onClick={narrow(`Only by ${entry.actorEmail}.`, { actorId })}>
              All by this person
            </Button>
          )}
          {target && (
            <Button onClick={narrow("Only about one thing.", { target })}>
              All about this thing
            </Button>
          )}
        </div>
      </Dialog>
    );
  }

  return (
    <>
      <PageHeader
        title="Audit trail"
        actions={only && <Button onClick={() => setOnly(undefined)}>Show everything</Button>}
      >
        Who did what, newest first. {only?.words}
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (
          <Table<Entry>
            label="Audit trail"
            rows={items}
            keyOf={({ sequence }) => sequence}
            empty="Nothing has been recorded"
            columns={[
              { header: "What", cell: ({ action }) => inWords(action) },
              { header: "Who", cell: actorOf },
              { header: "When", cell: (entry) => when(entry.at) },
              actionsColumn((entry) => (
                <RowAction on={`of ${inWords(entry.action)}`} onClick={() => setOpened(entry)}>
                  Details
                </RowAction>
              )),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={list} />
      {opened && details(opened)}
    </>
  );
}
