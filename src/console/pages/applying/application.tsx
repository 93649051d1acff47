import type { VNode } from "preact";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { useParam } from "../../shell/frame.tsx";
import { Card, Empty, Notice, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { AnswerList } from "../../ui/questions/answer-list.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { Unconfirmed } from "../accounts/unconfirmed.tsx";
import { HACKER, type OwnStatus, registrationsIn, useOwnStatus } from "../shared/own-status.ts";
import { Draft } from "./draft.tsx";
import { Guardian } from "./guardian.tsx";
import { Submitted } from "./submitted.tsx";
import { Unsent } from "./unsent.tsx";

function Content({ ownStatus, reload }: { ownStatus: OwnStatus; reload(): Promise<void> }): VNode {
  const { timeZone } = useEvent().event;
  const kind = useParam("kind") || HACKER;
  const registration = registrationsIn(ownStatus).find((own) => own.kind === kind);
  const form = ownStatus.forms.find((offered) =>
    registration ? offered.key === registration.form : offered.kind === kind,
  );
  const { state, opensAt, closesAt } = ownStatus.window;

  if (ownStatus.withheld.includes(kind)) {
    return (
      <>
        <PageHeader title="Application" />
        <Unconfirmed withholds />
      </>
    );
  }
  if (!form) {
    return (
      <>
        <PageHeader title="Application" />
        <Empty title="There is no form to fill in" />
      </>
    );
  }
  if (registration?.submittedAt) {
    return (
      <>
        <PageHeader title={form.name} actions={<StatusBadge status={registration.status} />}>
          Submitted {formatInstant(registration.submittedAt, timeZone)}
        </PageHeader>
        <Guardian {...{ form, registration }} />
        <Unsent {...{ form, registration }} />
        <Submitted {...{ form, registration, reload }} isOpen={state === "open"} />
      </>
    );
  }
  if (state === "open") {
    return (
      <>
        <PageHeader title={form.name}>
          {closesAt && `Submit by ${formatInstant(closesAt, timeZone)}. `}
          Questions marked * need an answer.
        </PageHeader>
        <Unconfirmed blocksSubmitting={ownStatus.next.includes("verifyEmail")} />
        <Draft key={`${form.key} ${form.version}`} {...{ form, registration, reload }} />
      </>
    );
  }
  return (
    <>
      <PageHeader title={form.name} />
      <Notice tone="neutral">
        {state === "upcoming" && opensAt
          ? `Applications open ${formatInstant(opensAt, timeZone)}.`
          : "Applications are closed."}
      </Notice>
      <Unsent {...{ form, registration }} />
      {registration && (
        <Card title="Your draft, which was not submitted">
          <AnswerList questions={form.questions} answers={registration.answers} />
        </Card>
      )}
    </>
  );
}

export default function Application(): VNode {
  const ownStatus = useOwnStatus();
  return (
    <div class="readable stack">
      <Loaded of={ownStatus}>
        {(value) => <Content ownStatus={value} reload={ownStatus.reload} />}
      </Loaded>
    </div>
  );
}
