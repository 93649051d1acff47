import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, isRefusal, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatInstant, formatNumber } from "../../data/format.ts";
import { changedFields } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { Checkbox, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { InstantField, instantIn } from "../../ui/instant-field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { actionsColumn, EditAndDelete, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { useLiveFigures } from "../shared/live-figures.tsx";
import { confirmRemoval, UsedBy } from "../uses/uses.tsx";

type Checkpoint = Schemas.Checkpoint;

const FRESH: Partial<Checkpoint> = { limitPerPerson: 1, needsCheckIn: true, needsAdmission: true };

function whoPasses({ needsCheckIn, needsAdmission }: Checkpoint): string {
  if (needsCheckIn) return "Those checked in";
  return needsAdmission ? "Those with a place" : "Anyone registered";
}

export default function Checkpoints(): VNode {
  const { at, event } = useEvent();
  const { timeZone } = event;
  const list = useLoad(() => api.listCheckpoints(at), []);
  const attendance = useLiveFigures().value?.attendance;
  const [edited, setEdited] = useState<Partial<Checkpoint>>();

  async function save({ text, number, checked }: Typed): Promise<void> {
    const body = {
      name: text("name"),
      description: text("description"),
      startsAt: instantIn(text("startsAt"), timeZone),
      limitPerPerson: number("limitPerPerson"),
      needsCheckIn: checked("needsCheckIn"),
      needsAdmission: checked("needsAdmission"),
    };
    if (edited?.id) {
      const changes = changedFields<Partial<Checkpoint>>(edited, body);
      await api.updateCheckpoint({ ...at, checkpoint: edited.id, body: changes });
    } else await api.createCheckpoint({ ...at, body });
    await list.reload();
  }

  async function remove(row: Checkpoint): Promise<void> {
    const readUses = async (): Promise<Schemas.Use[]> =>
      (await api.listUses({ ...at, query: { kind: "checkpoint", key: row.key } })).items;
    const hasScans = (uses: Schemas.Use[]): boolean => uses.some(({ kind }) => kind === "scans");
    const send = (withScans: boolean): Promise<unknown> =>
      api.deleteCheckpoint({ ...at, checkpoint: row.id, query: { withScans } });

    const shown = await readUses();
    const detail = "This deletes the checkpoint for good.";
    if (!(await confirmRemoval(shown, { what: row.name, detail }))) return;
    try {
      await send(hasScans(shown));
    } catch (error) {
      if (!isRefusal(error, "checkpoint_has_scans")) throw error;
      // Scanning began while the question was open, or else the only scans had been taken back.
      if (hasScans(await readUses())) return remove(row);
      await send(true);
    }
    await list.reload();
  }

  return (
    <>
      <PageHeader
        title="Checkpoints"
        actions={
          <Button look="primary" onClick={() => setEdited(FRESH)}>
            Add a checkpoint
          </Button>
        }
      >
        Meals, workshops and anywhere else that volunteers scan, besides the door.
        {attendance && ` ${counted(attendance.checkedIn, "person has", "people have")} checked in.`}
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (
          <Table<Checkpoint>
            label="Checkpoints"
            rows={items}
            keyOf={({ id }) => id}
            empty="No checkpoints yet"
            columns={[
              {
                header: "Name",
                cell: (row) => <TwoLines main={row.name}>{row.description}</TwoLines>,
              },
              {
                header: "Starts",
                cell: ({ startsAt }) => startsAt && formatInstant(startsAt, timeZone),
              },
              ...(attendance
                ? [
                    {
                      header: "People so far",
                      numeric: true,
                      cell: (row: Checkpoint) =>
                        formatNumber(
                          attendance.checkpoints.find(({ id }) => id === row.id)?.people ?? 0,
                        ),
                    },
                  ]
                : []),
              { header: "For", cell: whoPasses },
              { header: "Scans each", cell: (row) => row.limitPerPerson ?? "No limit" },
              actionsColumn((row) => (
                <EditAndDelete
                  on={row.name}
                  onEdit={() => setEdited(row)}
                  onDelete={() => remove(row)}
                />
              )),
            ]}
          />
        )}
      </Loaded>
      {edited && (
        <FormDialog
          title={edited.name ?? "New checkpoint"}
          onSubmit={save}
          onClose={() => setEdited(undefined)}
        >
          {edited.key && <UsedBy thing={{ kind: "checkpoint", key: edited.key }} />}
          <TextField name="name" label="Name" value={edited.name} />
          <TextField name="description" label="Description" value={edited.description} />
          <InstantField name="startsAt" label="Starts" value={edited.startsAt} />
          <TextField
            name="limitPerPerson"
            label="Scans for each person"
            type="number"
            help="Empty is no limit."
            value={String(edited.limitPerPerson ?? "")}
          />
          <Checkbox
            name="needsCheckIn"
            label="They must have checked in"
            value={edited.needsCheckIn}
          />
          <Checkbox
            name="needsAdmission"
            label="They must have a place"
            value={edited.needsAdmission}
          />
        </FormDialog>
      )}
    </>
  );
}
