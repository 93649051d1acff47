import type { VNode } from "preact";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, Notice } from "../../ui/display.tsx";
import type { Desk } from "./desk.ts";

export function Connection({ desk }: { desk: Desk }): VNode {
  const { isOnline, waiting } = desk;
  return (
    <div class="row" role="status">
      {waiting.length > 0 && (
        <Badge tone="warning">{counted(waiting.length, "scan")} waiting</Badge>
      )}
      <Badge tone={isOnline ? "good" : "warning"}>{isOnline ? "Online" : "Offline"}</Badge>
    </div>
  );
}

export function RosterStatus({ desk }: { desk: Desk }): VNode {
  const { timeZone } = useEvent().event;
  const { plan, people, trouble, refused, flagged } = desk;
  const savedAt =
    plan && new Date(plan.savedAt).toLocaleTimeString(undefined, { timeZone, timeStyle: "short" });

  async function discard(): Promise<void> {
    const title = `Discard ${counted(refused.length, "scan")}?`;
    const detail = "They are on this device only, and will be lost.";
    if (await confirm({ title, detail, action: "Discard", danger: true })) {
      await desk.discard(refused);
    }
  }

  return (
    <>
      {trouble && <Notice tone="bad">{trouble}</Notice>}
      {refused.length > 0 && (
        <Notice tone="bad">
          <div class="heading">
            {counted(refused.length, "scan")} cannot be uploaded: the checkpoint was deleted.
            <Button small onClick={discard}>
              Discard
            </Button>
          </div>
        </Notice>
      )}
      {flagged > 0 && (
        <Notice tone="warning">
          {counted(flagged, "uploaded scan")} flagged for the organisers to check.
        </Notice>
      )}
      <div class="heading">
        <p class="muted">
          {plan
            ? `${counted(people.length, "person", "people")} saved for offline use at ${savedAt}.`
            : "The roster is not on this device yet."}
        </p>
        <Button small onClick={() => desk.sync({ forceDownload: true })}>
          Refresh
        </Button>
      </div>
    </>
  );
}
