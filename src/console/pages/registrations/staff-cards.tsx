import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/display.tsx";
import { TextArea } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { InstantField, instantIn, wallClockOf } from "../../ui/instant-field.tsx";
import { toast } from "../../ui/toast.tsx";
import { DEADLINES } from "../shared/field-labels.ts";
import type { RecordProps } from "./record.ts";

export function NotesCard({ registration, reload }: RecordProps): VNode {
  const { at, event, may } = useEvent();
  const { id, staffNotes, personalDeadlines } = registration;

  async function save({ text }: Typed): Promise<void> {
    const { timeZone } = event;
    // Only what was changed is sent: the control would cut the seconds off the rest.
    const moved = DEADLINES.map(([key]) => [key, text(`personalDeadlines.${key}`)] as const)
      .filter(([key, typed]) => typed !== wallClockOf(personalDeadlines?.[key], timeZone))
      .map(([key, typed]) => [key, instantIn(typed, timeZone)]);
    const body = { staffNotes: text("staffNotes"), personalDeadlines: Object.fromEntries(moved) };
    await api.updateRegistration({ ...at, registration: id, body });
    await reload();
    toast("Saved.");
  }

  if (!may("registrations:write")) {
    return (
      <Card title="Staff notes">
        <p class="prose">{staffNotes || "None."}</p>
      </Card>
    );
  }
  return (
    <Card title="Notes and deadlines">
      <Form submit="Save" look="plain" onSubmit={save}>
        <TextArea
          name="staffNotes"
          label="Staff notes"
          help="They never see these."
          value={staffNotes}
        />
        <details class="disclosure" open={Object.values(personalDeadlines ?? {}).some(Boolean)}>
          <summary>Personal deadlines</summary>
          <div class="stack">
            <p class="muted fine">Each replaces the event's own, for this person alone.</p>
            {DEADLINES.map(([key, label]) => (
              <InstantField
                key={`${key} ${personalDeadlines?.[key]}`}
                name={`personalDeadlines.${key}`}
                label={label}
                value={personalDeadlines?.[key]}
              />
            ))}
          </div>
        </details>
      </Form>
    </Card>
  );
}

export function GuardianCard({ registration, reload }: RecordProps): VNode {
  const { at, event, may } = useEvent();
  const { id, guardianConsentedAt } = registration;
  const target = { ...at, registration: id };

  async function askAgain(): Promise<void> {
    await api.resendConsentRequest(target);
    toast("Their guardian has been mailed.");
  }

  async function record(): Promise<void> {
    await api.updateRegistration({ ...target, body: { guardianConsented: true } });
    await reload();
  }

  return (
    <Card title="Guardian">
      <p>
        {guardianConsentedAt
          ? `Consented on ${formatInstant(guardianConsentedAt, event.timeZone)}.`
          : "They are a minor, and their guardian has not consented yet."}
      </p>
      {!guardianConsentedAt && may("registrations:write") && (
        <div class="row">
          <Button small onClick={askAgain}>
            Ask again
          </Button>
          <Button small onClick={record}>
            Record consent on paper
          </Button>
        </div>
      )}
    </Card>
  );
}
