import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Output } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatNumber, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { toggled } from "../../ui/chips.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card, Empty, Notice } from "../../ui/display.tsx";
import { Checkbox } from "../../ui/fields.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { toast } from "../../ui/toast.tsx";
import { DECISIONS, type Decision } from "../shared/field-labels.ts";
import { quotaWarning } from "../shared/mail-quota.ts";

type Due = Output<"releaseDecisions">;

function summaryOf({ counts }: Due): string {
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([decision, count]) => `${formatNumber(count)} ${decision}`)
    .join(", ");
}

function QuotaNotice({ due }: { due: Due }): VNode | null {
  const warning = quotaWarning(due.quota);
  if (!warning) return null;
  return (
    <Notice tone="warning">
      {warning}{" "}
      {due.counts.accepted > 0 &&
        "The time to answer an offer runs meanwhile, so make sure that the RSVP deadline allows for it."}
    </Notice>
  );
}

export function Release({ changes, onReleased }: { changes: number; onReleased(): void }): VNode {
  const { at } = useEvent();
  const due = useLoad(() => api.releaseDecisions({ ...at, query: { dryRun: true } }), [changes]);
  const [chosen, setChosen] = useState<readonly Decision[]>(DECISIONS);
  const [mails, setMails] = useState(true);
  // Only a release of everything includes the decisions that were taken back.
  const isEverything = chosen.length === DECISIONS.length;
  const chosenIn = ({ released, counts }: Due): number =>
    isEverything ? released : chosen.reduce((sum, decision) => sum + counts[decision], 0);

  async function release(): Promise<void> {
    const body = { decisions: isEverything ? undefined : [...chosen], notify: mails };
    const now = await api.releaseDecisions({ ...at, query: { dryRun: true }, body });
    const told = mails ? "Each gets a mail" : "Nobody gets a mail, but each sees it on their page";
    const isSure = await confirm({
      title: `Release ${counted(now.released, "decision")}?`,
      detail: (
        <div class="stack">
          <QuotaNotice due={now} />
          <p>
            {summaryOf(now)}. {told}. This cannot be undone.
          </p>
        </div>
      ),
      action: now.quota?.later ? "Release anyway" : "Release",
    });
    if (!isSure) return;
    const { released } = await api.releaseDecisions({ ...at, body });
    toast(`Released ${counted(released, "decision")}.`);
    onReleased();
  }

  return (
    <Card title="2. Release">
      <Loaded of={due}>
        {(value) =>
          value.released === 0 ? (
            <Empty title="Nothing to release">Every decision so far has been released.</Empty>
          ) : (
            <>
              <p class="muted">These applicants have not been told yet.</p>
              {DECISIONS.map((decision) => (
                <Checkbox
                  key={decision}
                  name={decision}
                  label={`${inWords(decision)} (${formatNumber(value.counts[decision])})`}
                  value={chosen.includes(decision)}
                  onChange={() => setChosen(toggled(chosen, decision))}
                />
              ))}
              {isEverything && value.counts.undecided > 0 && (
                <p>And {counted(value.counts.undecided, "decision")} that you took back.</p>
              )}
              <Checkbox name="mails" label="Mail each of them" value={mails} onChange={setMails} />
              {mails && isEverything && <QuotaNotice due={value} />}
              <div class="row">
                <Button look="primary" disabled={chosenIn(value) === 0} onClick={release}>
                  Release {counted(chosenIn(value), "decision")}
                </Button>
              </div>
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
