import type { VNode } from "preact";
import { api, type Input, type Output } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatNumber } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card, Notice } from "../../ui/display.tsx";
import { Checkbox, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { InstantField, instantIn } from "../../ui/instant-field.tsx";
import { toast } from "../../ui/toast.tsx";

/** A dry run, with the options that gave it. */
export interface Plan {
  body: Input<"assignDecisions">["body"];
  outcome: Output<"assignDecisions">;
}

interface Props {
  plan: Plan | undefined;
  onPlan(plan: Plan | undefined): void;
  onAssigned(): void;
}

function Outcome({ outcome }: Pick<Plan, "outcome">): VNode {
  const { changed, ungraded, counts } = outcome;
  return (
    <div class="stack tight">
      <Notice>
        <b>{counted(changed, "decision")} would change.</b> That makes{" "}
        {formatNumber(counts.accepted)} accepted, {formatNumber(counts.waitlisted)} waitlisted and{" "}
        {formatNumber(counts.rejected)} rejected in all.
      </Notice>
      {ungraded > 0 && (
        <Notice tone="warning">
          {counted(ungraded, "application has", "applications have")} no score yet and would be
          passed over. Their seats may go to others.
        </Notice>
      )}
      {counts.lapsed > 0 && (
        <Notice tone="warning">
          {counted(counts.lapsed, "person", "people")} declined an offer or let it expire, and would
          get no new one.
        </Notice>
      )}
    </div>
  );
}

export function Assign({ plan, onPlan, onAssigned }: Props): VNode {
  const { at, event } = useEvent();

  async function preview({ number, checked, text }: Typed): Promise<void> {
    const body = {
      acceptUpTo: number("acceptUpTo") ?? undefined,
      includeUngraded: checked("includeUngraded"),
      closeWaitlist: checked("closeWaitlist"),
      promotedDeadlineAt: instantIn(text("promotedDeadlineAt"), event.timeZone) ?? undefined,
    };
    onPlan({ body, outcome: await api.assignDecisions({ ...at, query: { dryRun: true }, body }) });
  }

  async function assign({ body }: Plan): Promise<void> {
    // Reviews may have come in since the preview.
    const outcome = await api.assignDecisions({ ...at, query: { dryRun: true }, body });
    onPlan({ body, outcome });
    const title = `Make ${counted(outcome.changed, "decision")}?`;
    if (!(await confirm({ title, detail: <Outcome outcome={outcome} />, action: "Assign" })))
      return;
    const { changed } = await api.assignDecisions({ ...at, body });
    toast(`Made ${counted(changed, "decision")}. Nobody has been told yet.`);
    onAssigned();
  }

  const assignButton = plan && plan.outcome.changed > 0 && (
    <Button look="primary" onClick={() => assign(plan)}>
      Assign {counted(plan.outcome.changed, "decision")}
    </Button>
  );
  return (
    <Card title="1. Assign by rank">
      <p class="muted">
        The best ranked fill the seats, the next fill the waitlist, and the rest are rejected.
      </p>
      <div onInput={() => onPlan(undefined)}>
        <Form submit="Preview" losesNothing look="plain" onSubmit={preview} actions={assignButton}>
          <TextField
            name="acceptUpTo"
            type="number"
            label="Accept up to"
            placeholder={event.seats === null ? "No limit" : counted(event.seats, "seat")}
          />
          <InstantField name="promotedDeadlineAt" label="Those who leave the waitlist answer by" />
          <Checkbox name="includeUngraded" label="Decide on those with no score too" />
          <Checkbox name="closeWaitlist" label="Close the waitlist, rejecting those left on it" />
          {plan && <Outcome outcome={plan.outcome} />}
        </Form>
      </div>
    </Card>
  );
}
