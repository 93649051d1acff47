import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { EventContext, useEvent } from "../../data/event.tsx";
import { counted, formatInstant, formatNumber } from "../../data/format.ts";
import type { Page, Paged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, Card, type Tone } from "../../ui/display.tsx";
import { ShowMore } from "../../ui/loaded.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { Changes, Removals } from "./people-tables.tsx";

const STATES: Readonly<Record<string, readonly [string, Tone]>> = {
  imported: ["Imported", "good"],
  unfinished: ["Unfinished", "warning"],
  partlyUndone: ["Partly undone", "warning"],
  undone: ["Undone", "neutral"],
};

export function importInWords(
  { name, createdAt }: Pick<Schemas.Import, "name" | "createdAt">,
  timeZone: string,
): string {
  return `${name || "a file"} (${formatInstant(createdAt, timeZone)})`;
}

function Summary({ of, form }: { of: Schemas.Import; form: Schemas.Form | undefined }): VNode {
  const { timeZone } = useEvent().event;
  const [state, tone] = STATES[of.state] ?? [of.state, "neutral"];
  return (
    <>
      <div>
        {of.name || "A file"} <Badge tone={tone}>{state}</Badge>
      </div>
      <div class="muted">
        {formatInstant(of.createdAt, timeZone)}. {form?.name ?? of.form}: {formatNumber(of.created)}{" "}
        new and {formatNumber(of.updated)} updated.
        {of.state === "unfinished" && " Choose its file again to finish it."}
      </div>
    </>
  );
}

interface Props {
  imports: Paged<Page<Schemas.Import>>;
  forms: readonly Schemas.Form[];
  onUndone(): unknown;
}

export function PastImports({ imports, forms, onUndone }: Props): VNode | null {
  const scope = useEvent();
  const { at, event, may } = scope;
  const items = imports.value?.items ?? [];
  if (items.length === 0) return null;

  async function undo(past: Schemas.Import): Promise<void> {
    const target = { ...at, import: past.id };
    const foretold = await api.undoImport({ ...target, query: { dryRun: true } });
    const isEmpty = foretold.removed + foretold.restored === 0;
    const isSure = await confirm({
      title: `Undo the import of ${importInWords(past, event.timeZone)}?`,
      detail: (
        // A confirmation is shown outside the page, and so outside its event.
        <EventContext.Provider value={scope}>
          <div class="stack">
            {isEmpty && (
              <p>Nothing can be taken back: all that it wrote is in use or has changed since.</p>
            )}
            <Removals of={foretold} />
            {foretold.restored > 0 && (
              <p>
                Gives {counted(foretold.restored, "person", "people")} their earlier answers back.
                What anyone has changed since stays.
              </p>
            )}
            <Changes of={foretold.changes} questions={forms.flatMap((form) => form.questions)} />
          </div>
        </EventContext.Provider>
      ),
      ...((!isEmpty || past.state === "partlyUndone") && { action: "Undo the import" }),
      danger: true,
    });
    if (!isSure) return;
    try {
      const { removed, restored } = await api.undoImport(target);
      toast(`Undone: ${formatNumber(removed)} deleted and ${formatNumber(restored)} restored.`);
    } finally {
      await onUndone();
    }
  }

  return (
    <Card title="Earlier imports">
      <p class="muted">
        To correct one, choose its file again and change the matches. Each can be corrected or
        undone for 90 days.
      </p>
      <Table
        label="Earlier imports"
        rows={items}
        keyOf={({ id }) => id}
        empty=""
        columns={[
          {
            header: "Import",
            cell: (past) => <Summary of={past} form={forms.find(({ key }) => key === past.form)} />,
          },
          {
            header: <span class="visually-hidden">Undo</span>,
            cell: (past) =>
              may("registrations:write") &&
              may("registrations:delete") &&
              (past.state !== "undone" || past.created + past.updated > 0) && (
                <Button
                  small
                  label={`Undo ${importInWords(past, event.timeZone)}`}
                  onClick={() => undo(past)}
                >
                  {past.state === "undone" ? "Undo the rest" : "Undo"}
                </Button>
              ),
          },
        ]}
      />
      <ShowMore of={imports} />
    </Card>
  );
}
