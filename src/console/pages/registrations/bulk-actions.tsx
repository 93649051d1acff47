import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, inWords } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Select } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { Compose } from "../mail/compose.tsx";
import type { Selection } from "../search/view.ts";
import { Downloads } from "../transfer/downloads.tsx";
import { BulkEdit } from "./bulk-edit.tsx";
import { DECISION_OPTIONS, decisionIn } from "./decision-card.tsx";

interface Props {
  selection: Selection;
  count: number;
  /** The selected rows of this page. */
  ids: readonly string[];
  ofDeleted: boolean;
  onDone(): unknown;
}

function BulkDecide({ selection, onDone }: Pick<Props, "selection" | "onDone">): VNode {
  const { at } = useEvent();
  async function decide({ text }: Typed): Promise<void> {
    const body = { ...selection, decision: decisionIn(text("decision")) };
    const found = await api.bulkDecideRegistrations({ ...at, query: { dryRun: true }, body });
    const leftOut = `${counted(found.leftOut, "is", "are")} left out: drafts, the withdrawn and your own. `;
    const isSure = await confirm({
      title: `Mark ${counted(found.changed, "application")} as ${body.decision ?? "undecided"}?`,
      detail: `${found.leftOut > 0 ? leftOut : ""}Nobody is told until you release.`,
      action: "Decide",
    });
    if (!isSure) return;
    const { changed } = await api.bulkDecideRegistrations({ ...at, body });
    toast(`Changed ${counted(changed, "decision")}.`);
    onDone();
  }
  return (
    <Form submit="Continue" onSubmit={decide}>
      <Select name="decision" label="Decision" options={DECISION_OPTIONS} value="accepted" />
    </Form>
  );
}

export function BulkActions({ selection, count, ids, ofDeleted, onDone }: Props): VNode {
  const { at, may } = useEvent();
  const [open, setOpen] = useState<keyof typeof dialogs>();

  function done(): void {
    setOpen(undefined);
    onDone();
  }

  async function remove(): Promise<void> {
    const request = { ...at, body: selection };
    const { matched } = await api.bulkDeleteRegistrations({ ...request, query: { dryRun: true } });
    const isSure = await confirm({
      title: `Delete ${counted(matched, "registration")}?`,
      detail: "They give up their seats and teams. You can restore them from under “Deleted”.",
      action: "Delete",
      danger: true,
    });
    if (!isSure) return;
    toast(
      `Deleted ${counted((await api.bulkDeleteRegistrations(request)).matched, "registration")}.`,
    );
    onDone();
  }

  async function restore(): Promise<void> {
    try {
      for (const id of ids) await api.restoreRegistration({ ...at, registration: id });
      toast(`Restored ${counted(ids.length, "registration")}.`);
    } finally {
      onDone();
    }
  }

  const dialogs = {
    decide: may("decisions:write") && may("decisions:read") && (
      <BulkDecide selection={selection} onDone={done} />
    ),
    edit: may("registrations:write") && <BulkEdit selection={selection} onDone={done} />,
    mail: may("mail:send") && <Compose audience={selection} onSent={done} />,
    export: (may("registrations:export") || may("registrations:read-shared")) && (
      <Downloads selection={selection} />
    ),
  };
  const offered = (["decide", "edit", "mail", "export"] as const).filter(
    (name) => dialogs[name] && !ofDeleted,
  );
  return (
    <div class="row">
      {offered.map((name) => (
        <Button key={name} small onClick={() => setOpen(name)}>
          {inWords(name)}
        </Button>
      ))}
      {may("registrations:delete") && (
        <Button small onClick={ofDeleted ? restore : remove}>
          {ofDeleted ? "Restore" : "Delete"}
        </Button>
      )}
      {open && (
        <Dialog
          title={`${inWords(open)}: ${counted(count, "registration")}`}
          wide={open === "mail" || open === "export"}
          onClose={() => setOpen(undefined)}
        >
          {dialogs[open]}
        </Dialog>
      )}
    </div>
  );
}
