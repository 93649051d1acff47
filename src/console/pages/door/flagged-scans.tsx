import type { VNode } from "preact";
import { api, orNull, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { type Page, useLoad, usePaged } from "../../data/use-load.ts";
import { confirm } from "../../ui/confirm.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { Table } from "../../ui/table.tsx";
import { type Attendee, nameOf, PROBLEMS } from "./roster.ts";

type Flagged = Schemas.Scan & { attendee: Attendee | null };

export default function FlaggedScans(): VNode {
  const { at, event, may } = useEvent();
  const checkpoints = useLoad(() => api.listCheckpoints(at), []);

  async function withAttendee(scan: Schemas.Scan): Promise<Flagged> {
    const { registrationId } = scan;
    if (!registrationId || !may("door:scan")) return { ...scan, attendee: null };
    const found = api.lookUpAttendee({ ...at, body: { person: { registrationId } } });
    return { ...scan, attendee: await orNull(found, "registration_not_found") };
  }

  const list = usePaged(async (cursor): Promise<Page<Flagged>> => {
    const page = await api.listScans({ ...at, query: { flagged: "true", cursor, limit: 20 } });
    return { ...page, items: await Promise.all(page.items.map(withAttendee)) };
  }, []);

  function placeOf({ checkpointId }: Flagged): string | undefined {
    if (checkpointId === null) return "The door";
    return checkpoints.value?.items.find(({ id }) => id === checkpointId)?.name;
  }

  async function admit(attendee: Attendee): Promise<void> {
    const detail = `${nameOf(attendee)} gets a confirmed place and is checked in. A hacker takes 1 free seat.`;
    if (!(await confirm({ title: "Admit them?", detail, action: "Admit" }))) return;
    await api.admitAttendee({ ...at, registration: attendee.id, body: { checkIn: true } });
    await list.reload();
  }

  return (
    <>
      <PageHeader title="Flagged scans">
        Scans made offline that would have been refused. A flagged check-in checks nobody in.
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (
          <Table<Flagged>
            label="Flagged scans"
            rows={items}
            keyOf={({ id }) => id}
            empty="No scan has been flagged"
            columns={[
              {
                header: "Person",
                cell: ({ attendee }) =>
                  attendee ? (
                    <TwoLines main={nameOf(attendee)}>{attendee.email}</TwoLines>
                  ) : (
                    "Unknown"
                  ),
              },
              { header: "Why", cell: ({ flag }) => flag && PROBLEMS[flag] },
              { header: "Where", cell: placeOf },
              { header: "When", cell: ({ scannedAt }) => formatInstant(scannedAt, event.timeZone) },
              {
                header: "Now",
                cell: ({ attendee }) => attendee && <StatusBadge status={attendee.status} />,
              },
              actionsColumn(
                ({ attendee }) =>
                  attendee &&
                  !attendee.checkedInAt && (
                    <RowAction on={nameOf(attendee)} onClick={() => admit(attendee)}>
                      Admit
                    </RowAction>
                  ),
              ),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={list} />
    </>
  );
}
