import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { TextArea } from "../../ui/fields.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { toast } from "../../ui/toast.tsx";
import { linesOf } from "../shared/form-input.ts";
import { type Attendee, nameOf } from "./roster.ts";
import type { Attempt, Outcome } from "./scan.ts";

interface Props {
  outcome: Outcome;
  attempt(next: Attempt): Promise<void>;
  startLinking(attendee: Attendee): void;
}

export function ResultActions({ outcome, attempt, startLinking }: Props): VNode | null {
  const { at, may } = useEvent();
  const [isNoting, setNoting] = useState(false);
  const { attendee, verdict, code, scanId, isOffline } = outcome;
  const { checkpoint, onlyLook, person } = outcome.attempt;
  const insist = (): Promise<void> => attempt({ ...outcome.attempt, insist: true });
  if (isOffline) {
    const canInsist = verdict === "refused" && !onlyLook;
    return canInsist ? <Button onClick={insist}>Admit anyway, for staff to check</Button> : null;
  }
  if (!attendee) return null;
  const theirs = { ...at, registration: attendee.id };
  const look = (): Promise<void> => attempt({ person, onlyLook: true });

  async function undo(): Promise<void> {
    if (checkpoint && scanId) await api.undoScan({ ...at, scan: scanId });
    else await api.undoCheckIn(theirs);
    toast("The scan was taken back.");
    await look();
  }

  async function admit(name: string): Promise<void> {
    const detail = `${name} gets a confirmed place, whatever was decided before. A hacker takes 1 free seat.`;
    if (!(await confirm({ title: "Give them a place?", detail, action: "Give a place" }))) return;
    await api.admitAttendee({ ...theirs, body: { checkIn: Boolean(checkpoint) } });
    await attempt(outcome.attempt);
  }

  async function saveNotes(before: string[], after: string[]): Promise<void> {
    const add = after.filter((note) => !before.includes(note));
    const remove = before.filter((note) => !after.includes(note));
    await api.updateCheckInNotes({ ...theirs, body: { add, remove } });
    await look();
  }

  return (
    <>
      {code === "scan_limit_reached" && <Button onClick={insist}>Allow once more</Button>}
      {code === "not_checked_in" && (
        <Button onClick={() => attempt({ person })}>Check them in</Button>
      )}
      {code === "not_admissible" && may("door:manage") && (
        <Button onClick={() => admit(nameOf(attendee))}>Give them a place</Button>
      )}
      {verdict === "passed" && <Button onClick={undo}>Undo</Button>}
      {verdict === "shown" && attendee.checkedInAt && <Button onClick={undo}>Undo check-in</Button>}
      {verdict !== "refused" && (
        <Button onClick={() => startLinking(attendee)}>Link a wristband</Button>
      )}
      {may("door:manage") && <Button onClick={() => setNoting(true)}>Edit notes</Button>}
      {isNoting && (
        <FormDialog
          title="Notes for the door"
          onClose={() => setNoting(false)}
          onSubmit={({ text }) => saveNotes(attendee.notes, linesOf(text("add")))}
        >
          <TextArea
            name="add"
            label="Notes"
            help="One on each line. Whoever scans this person sees them."
            value={attendee.notes.join("\n")}
          />
        </FormDialog>
      )}
    </>
  );
}
