import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/display.tsx";
import { TextArea } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { InstantField, instantIn, wallClockOf } from "../../ui/instant-field.tsx";
import { saveChanges } from "../../ui/save-changes.ts";
import { toast } from "../../ui/toast.tsx";
import { DEADLINES, labelOf, valueInWords } from "../shared/field-labels.ts";
import type { RecordProps } from "./record.ts";

export function NotesCard({ registration, reload }: RecordProps): VNode {
  const { at, event, may } = useEvent();
  const [seen, setSeen] = useState(registration);
  const { id, staffNotes, personalDeadlines } = seen;

  async function save({ text }: Typed): Promise<void> {
    const { timeZone } = event;
    const target = { ...at, registration: id };
    // An untouched control is left out, since it would cut the seconds off its time.
    const moved = DEADLINES.map(([key]) => [key, text(`personalDeadlines.${key}`)] as const)
      .filter(([key, typed]) => typed !== wallClockOf(personalDeadlines?.[key], timeZone))
      .map(([key, typed]) => [key, instantIn(typed, timeZone)]);
    const saved = await saveChanges({
      seen,
      fieldsOf: (one) => ({ staffNotes: one.staffNotes, ...one.personalDeadlines }),
      typed: { staffNotes: text("staffNotes"), ...Object.fromEntries(moved) },
      read: () => api.getRegistration(target),
      write: ({ staffNotes: notes, ...deadlines }, { version }) =>
        api.updateRegistration({
          ...target,
          body: { staffNotes: notes, personalDeadlines: deadlines, version },
        }),
      labelOf: (key) => labelOf(key, []),
      textOf: (key, value) => valueInWords(value, key, { timeZone }),
      isProse: (key) => key === "staffNotes",
    });
    setSeen(saved);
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
      <Form key={seen.version} submit="Save" look="plain" onSubmit={save}>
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
                key={key}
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
  const { id, version, guardianConsentedAt, guardianConsentBy } = registration;
  const how = guardianConsentBy === "staff" ? "Staff recorded a consent" : "Consented";
  const target = { ...at, registration: id };

  async function askAgain(): Promise<void> {
    await api.resendConsentRequest(target);
    toast("Their guardian has been mailed.");
  }

  async function record(): Promise<void> {
    // The version keeps the paper from counting for a guardian who has been named since.
    const body = { guardianConsented: true, version };
    await api.updateRegistration({ ...target, body }).finally(reload);
  }

  return (
    <Card title="Guardian">
      <p>
        {guardianConsentedAt
          ? `${how} on ${formatInstant(guardianConsentedAt, event.timeZone)}.`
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
