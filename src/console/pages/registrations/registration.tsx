import type { VNode } from "preact";
import { api, orNull, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { useParam } from "../../shell/frame.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card, Facts, Notice, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { nameOf } from "../shared/field-labels.ts";
import { AnswersCard, FilesCard } from "./answers-card.tsx";
import { DecisionCard } from "./decision-card.tsx";
import { History } from "./history.tsx";
import { MarksCard } from "./marks-card.tsx";
import type { RecordProps } from "./record.ts";
import { GuardianCard, NotesCard } from "./staff-cards.tsx";

async function loadForStaff(at: { event: string }, id: string): Promise<Schemas.FoundRegistration> {
  const missing = "registration_not_found";
  const present = await orNull(api.getRegistration({ ...at, registration: id }), missing);
  if (present) return present;
  const filter = { field: "id", op: "eq", value: id };
  const [deleted] = (await api.searchRegistrations({ ...at, body: { filter, deleted: "only" } }))
    .items;
  if (!deleted) throw new Error("This event has no such registration.");
  return deleted;
}

function Actions({ registration, reload }: RecordProps): VNode | null {
  const { at, may } = useEvent();
  const { id, status, deletedAt, erasedAt } = registration;
  const name = nameOf(registration);
  const button = (label: string, act: () => Promise<unknown>, detail?: string): VNode => (
    <Button
      onClick={async () => {
        const question = { title: `${label} ${name}?`, detail, action: label, danger: true };
        if (detail && !(await confirm(question))) return;
        await act();
        await reload();
      }}
    >
      {label}
    </Button>
  );
  if (deletedAt) {
    const restore = (): Promise<unknown> => api.restoreRegistration({ ...at, registration: id });
    return may("registrations:delete") && !erasedAt ? button("Restore", restore) : null;
  }
  if (erasedAt) return null;
  const target = { ...at, registration: id };
  const submit = (): Promise<unknown> =>
    api.updateRegistration({ ...target, body: { submit: true } });
  const givesUp = "They give up their seat and their team.";
  return (
    <>
      {may("registrations:write") && (
        <>
          {status === "draft" && button("Submit for them", submit)}
          {status === "withdrawn"
            ? button("Reinstate", submit)
            : button("Withdraw", () => api.withdrawRegistration(target), givesUp)}
        </>
      )}
      {may("registrations:delete") &&
        button(
          "Delete",
          () => api.deleteRegistration({ ...at, registration: id }),
          `${givesUp} You can restore it.`,
        )}
    </>
  );
}

function Progress({ registration, form }: RecordProps): VNode {
  const { timeZone } = useEvent().event;
  const times = [
    ["Signed up", registration.createdAt],
    ["Submitted", registration.submittedAt],
    ["Told the decision", registration.releasedAt],
    [registration.rsvp === "yes" ? "Confirmed" : "Declined", registration.rsvpAt],
    ["Checked in", registration.checkedInAt],
    ["Withdrew", registration.withdrawnAt],
  ] as const;
  return (
    <Card>
      <Facts
        items={[
          ["Status", registration.status && <StatusBadge status={registration.status} />],
          ["Form", form?.name ?? inWords(registration.kind)],
          ...times.flatMap(([label, at]) =>
            at ? [[label, formatInstant(at, timeZone)] as const] : [],
          ),
          ...(registration.checkInNotes?.length
            ? [["Notes for the door", registration.checkInNotes.join(", ")] as const]
            : []),
        ]}
      />
    </Card>
  );
}

function Details(props: RecordProps): VNode {
  const { may } = useEvent();
  const { registration } = props;
  const isStaff = may("registrations:read");
  const { deletedAt, erasedAt } = registration;
  const isPresent = !deletedAt && !erasedAt;
  // Staff see their own registration as an applicant does, without its notes.
  const isForStaff = isPresent && registration.staffNotes !== undefined;
  return (
    <>
      <PageHeader
        title={erasedAt ? "An erased registration" : nameOf(registration)}
        actions={<Actions {...props} />}
      >
        {!erasedAt && registration.email}
      </PageHeader>
      {erasedAt && <Notice tone="neutral">Its personal data has been erased for good.</Notice>}
      {deletedAt && !erasedAt && (
        <Notice tone="warning">This registration has been deleted.</Notice>
      )}
      {isStaff && <Progress {...props} />}
      <div class="with-aside">
        <div class="stack">
          <AnswersCard {...props} />
          {isStaff && <History {...props} />}
        </div>
        <div class="stack">
          {isForStaff && may("decisions:read") && registration.submittedAt && (
            <DecisionCard {...props} />
          )}
          {isForStaff && may("reviews:read") && <MarksCard {...props} />}
          {isPresent && <FilesCard {...props} />}
          {isForStaff && registration.minor && <GuardianCard {...props} />}
          {isForStaff && <NotesCard {...props} />}
        </div>
      </div>
    </>
  );
}

export default function Registration(): VNode {
  const { at, may, pathTo } = useEvent();
  const id = useParam("id");
  const forms = useLoad(() => api.listForms(at), []);
  const found = useLoad(
    () =>
      may("registrations:read")
        ? loadForStaff(at, id)
        : api.getSharedRegistration({ ...at, registration: id }),
    [id],
  );
  return (
    <>
      <a class="fine" href={pathTo("/manage/registrations")}>
        ← All registrations
      </a>
      <Loaded of={forms}>
        {({ items }) => (
          <Loaded of={found}>
            {(registration) => (
              <Details
                key={registration.id}
                registration={registration}
                form={items.find(({ key }) => key === registration.form)}
                forms={items}
                reload={found.reload}
              />
            )}
          </Loaded>
        )}
      </Loaded>
    </>
  );
}
