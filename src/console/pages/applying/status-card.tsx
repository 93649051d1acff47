import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { Card } from "../../ui/display.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { Decline, Rsvp } from "../admissions/rsvp.tsx";
import { ACCEPTED_LINES } from "../optional-features.ts";
import { applicationPath, HACKER, type OwnStatus } from "../shared/own-status.ts";
import { Guardian } from "./guardian.tsx";

type Status = Schemas.Registration["status"];

const WORDS: Record<Status, readonly [title: string, detail: string]> = {
  draft: ["Finish your application", "Your draft is saved, but it counts only once you submit it."],
  submitted: ["Your application is in", "We will email you when there is a decision."],
  withdrawn: ["You have withdrawn", "Your application is no longer being considered."],
  accepted: ["You are accepted!", "Tell us whether you are coming."],
  waitlisted: ["You are on the waitlist", "We will email you if a place comes free."],
  rejected: [
    "We cannot offer you a place",
    "Thank you for applying. We hope to see you another time.",
  ],
  expired: ["Your offer has run out", "If you would still like to come, ask the organisers."],
  confirmed: ["You are coming", "Show your ticket at the door."],
  declined: ["You have given up your place", "Thank you for letting us know."],
  checkedIn: ["You are checked in", "Keep your ticket at hand for meals and workshops."],
};

const MISSED = ["Applications are not open", "Your draft has not been submitted."] as const;

interface Props {
  ownStatus: OwnStatus;
  registration: Schemas.Registration;
  reload(): Promise<void>;
}

export function StatusCard({ ownStatus, registration, reload }: Props): VNode {
  const { event, pathTo } = useEvent();
  const { status, kind, deadlines } = registration;
  const form = ownStatus.forms.find(({ key }) => key === registration.form);
  const isMissed = status === "draft" && ownStatus.window.state !== "open";
  const isDraft = status === "draft" && !isMissed;
  const [title, detail] = isMissed ? MISSED : WORDS[status];
  const mayAnswer =
    status === "accepted" ||
    (registration === ownStatus.registration && ownStatus.next.includes("rsvp"));
  const hasTicket = status === "confirmed" || status === "checkedIn";
  const dueAt = isDraft ? deadlines.applicationsCloseAt : mayAnswer && deadlines.rsvpDeadlineAt;

  return (
    <Card
      title={kind === HACKER ? title : `${inWords(kind)}: ${title}`}
      actions={<StatusBadge status={status} />}
    >
      <p role="status">
        {detail}
        {status === "declined" && mayAnswer && " You can change your mind while a seat is free."}
        {dueAt && ` You have until ${formatInstant(dueAt, event.timeZone)}.`}
      </p>
      {(hasTicket || status === "accepted") &&
        ACCEPTED_LINES.map((Line, index) => <Line key={index} kind={kind} />)}
      <Guardian {...{ form, registration }} />
      {mayAnswer ? (
        <Rsvp {...{ form, registration, reload }} />
      ) : (
        <div class="row">
          {hasTicket && (
            <a class="button primary" href={pathTo("/ticket")}>
              Show my ticket
            </a>
          )}
          {form && (
            <a class={isDraft ? "button primary" : "button"} href={pathTo(applicationPath(kind))}>
              {isDraft ? "Continue" : "See my application"}
            </a>
          )}
          {status === "confirmed" && <Decline {...{ registration, reload }} />}
        </div>
      )}
    </Card>
  );
}
