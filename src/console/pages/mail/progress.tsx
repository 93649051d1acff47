import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { useLive } from "../../data/use-live.ts";
import { useParam } from "../../shell/frame.tsx";
import { SplitBar } from "../../ui/bars.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { DELIVERY_STATUSES, DELIVERY_TONES, Deliveries } from "./deliveries.tsx";
import { MailHeader } from "./mail-header.tsx";

const POLL_EVERY_MS = 2000;

export default function Progress(): VNode {
  const { at, event, may } = useEvent();
  const id = useParam("id");
  const send = useLive(() => api.getMailSend({ ...at, send: id }), [id], {
    everyMs: POLL_EVERY_MS,
    until: ({ progress }) => !progress.pending,
  });

  async function stop(): Promise<void> {
    const isSure = await confirm({
      title: "Stop this send?",
      detail: "Those who have not had the mail yet will not get it. This cannot be undone.",
      action: "Stop",
      danger: true,
    });
    if (!isSure) return;
    await api.stopMailSend({ ...at, send: id });
    send.reload();
  }

  return (
    <>
      <MailHeader current="/sent" />
      <Loaded of={send}>
        {({ template, createdAt, progress }) => (
          <>
            <Card
              title={inWords(template)}
              actions={<span role="status">{progress.pending ? "Sending…" : "Finished"}</span>}
            >
              <SplitBar
                bars={DELIVERY_STATUSES.map((status) => ({
                  label: inWords(status),
                  count: progress[status] ?? 0,
                  tone: DELIVERY_TONES[status],
                }))}
              />
              <p class="muted fine">
                Begun {formatInstant(createdAt, event.timeZone)}. It goes on if you leave this page.
              </p>
              {!!progress.pending && (
                <div class="row">
                  <Button onClick={stop}>Stop sending</Button>
                </div>
              )}
            </Card>
            {may("registrations:read") && <Deliveries sendId={id} pending={progress.pending} />}
          </>
        )}
      </Loaded>
    </>
  );
}
