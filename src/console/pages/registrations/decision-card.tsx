import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card } from "../../ui/display.tsx";
import { type Option, Select } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { DECISIONS, type Decision, nameOf } from "../shared/field-labels.ts";
import { DecisionBadge } from "./cells.tsx";
import type { RecordProps } from "./record.ts";

export const DECISION_OPTIONS: readonly Option[] = [
  ...DECISIONS.map((decision): Option => [decision, inWords(decision)]),
  ["", "Undecided"],
];

export const decisionIn = (chosen: string): Decision | null =>
  DECISIONS.find((decision) => decision === chosen) ?? null;

export function DecisionCard({ registration, reload }: RecordProps): VNode {
  const { at, event, may } = useEvent();
  const { id, decision, releasedDecision, status, deadlines } = registration;
  const name = nameOf(registration);
  const target = { ...at, registration: id };

  async function decide({ text }: Typed): Promise<void> {
    await api.setRegistrationDecision({
      ...target,
      body: { decision: decisionIn(text("decision")) },
    });
    await reload();
    toast("Saved the decision. Nobody is told until it is released.");
  }

  async function release(): Promise<void> {
    const detail = `They get a mail that says they are ${decision ?? "undecided"}. This cannot be undone.`;
    if (!(await confirm({ title: `Tell ${name}?`, detail, action: "Release" }))) return;
    const expected = { decision };
    await api.updateAdmission({ ...target, body: { release: true, expected } });
    await reload();
  }

  async function answer(rsvp: "yes" | "no"): Promise<void> {
    const action = rsvp === "yes" ? "Confirm" : "Decline";
    const detail = rsvp === "yes" ? "They take a seat." : "Their seat may go to someone else.";
    if (!(await confirm({ title: `${action} for ${name}?`, detail, action }))) return;
    await api.updateAdmission({ ...target, body: { rsvp } });
    await reload();
  }

  const releaseButton = may("decisions:release") && decision !== releasedDecision && (
    <Button onClick={release}>Release now</Button>
  );
  const hasOffer = releasedDecision === "accepted" && status !== "checkedIn";
  return (
    <Card title="Decision" actions={<DecisionBadge of={registration} />}>
      {may("decisions:write") ? (
        <Form key={decision} submit="Save decision" onSubmit={decide} actions={releaseButton}>
          <div class="unlabelled">
            <Select
              name="decision"
              label="Decision"
              options={DECISION_OPTIONS}
              value={decision ?? ""}
            />
          </div>
        </Form>
      ) : (
        releaseButton
      )}
      {status === "accepted" && deadlines?.rsvpDeadlineAt && (
        <p class="muted fine">
          They must answer by {formatInstant(deadlines.rsvpDeadlineAt, event.timeZone)}.
        </p>
      )}
      {hasOffer && may("rsvp:write") && (
        <div class="row">
          {registration.rsvp !== "yes" && (
            <Button small onClick={() => answer("yes")}>
              Confirm for them
            </Button>
          )}
          {registration.rsvp !== "no" && (
            <Button small onClick={() => answer("no")}>
              Decline for them
            </Button>
          )}
        </div>
      )}
    </Card>
  );
}
