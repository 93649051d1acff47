import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/display.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";
import { Previewed } from "./previewed.tsx";

/** An answered row keeps its place and its height, so that the next tap cannot reach the wrong child. */
function Applicant({ applicantName, token }: { applicantName: string; token: string }): VNode {
  const [isGiven, setGiven] = useState(false);
  async function consent(): Promise<void> {
    await api.giveGuardianConsent({ body: { token } });
    setGiven(true);
  }
  return (
    <div class="heading">
      <strong class="grows">{applicantName || "Someone who gave no name"}</strong>
      <Button small disabled={isGiven} onClick={consent}>
        {isGiven ? "Recorded" : "I consent"}
      </Button>
    </div>
  );
}

export function GuardianList({ token }: { token: string }): VNode {
  const waiting = useLoad(() => api.previewAwaitedConsents({ body: { token } }), []);
  return (
    <NarrowPage title="A guardian's consent">
      <Previewed of={waiting} sender="the organisers">
        {({ eventName, items }) =>
          items.length === 0 ? (
            <Notice tone="good">Nobody at {eventName} is waiting for your consent.</Notice>
          ) : (
            <>
              <p>
                These people have applied to <strong>{eventName}</strong>, and named you as their
                parent or guardian. Give your consent for each one who may take part, and leave the
                others.
              </p>
              <div class="stack">
                {items.map((item) => (
                  <Applicant key={item.token} {...item} />
                ))}
              </div>
            </>
          )
        }
      </Previewed>
    </NarrowPage>
  );
}
