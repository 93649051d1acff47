import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { formatDays } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Notice } from "../../ui/display.tsx";
import { Form } from "../../ui/form.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";
import { Previewed } from "./previewed.tsx";

export function GuardianConsent({ token }: { token: string }): VNode {
  const request = useLoad(() => api.previewGuardianConsent({ body: { token } }), []);
  const consent = async (): Promise<void> =>
    request.set(await api.giveGuardianConsent({ body: { token } }));
  return (
    <NarrowPage title="A guardian's consent">
      <Previewed of={request} sender="the applicant">
        {({ applicantName, guardianName, event, consentedAt }) => (
          <>
            <p>
              <strong>{applicantName}</strong> has applied to <strong>{event.name}</strong>
              {event.startsAt && ` (${formatDays(event)})`}, and named you, {guardianName}, as their
              parent or guardian.
            </p>
            {consentedAt ? (
              <Notice tone="good">Thank you. Your consent is recorded.</Notice>
            ) : (
              <Form submit="I consent to their taking part" onSubmit={consent}>
                <p class="muted">If you do not consent, simply close this page.</p>
              </Form>
            )}
          </>
        )}
      </Previewed>
    </NarrowPage>
  );
}
