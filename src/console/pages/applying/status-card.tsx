import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Card } from "../../ui/display.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { Decline, Rsvp } from "../admissions/rsvp.tsx";
import { applicationPath, HACKER, type Standing } from "../shared/own-status.ts";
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

function Reimbursement({ kind }: { kind: string }): VNode | null {
  const { at } = useEvent();
  const { value } = useLoad(() => api.getOwnReimbursement({ ...at, query: { kind } }), []);
  if (!value?.amountCents) return null;
  const money = { style: "currency", currency: value.currency } as const;
  return (
    <p>
      Your travel reimbursement is {(value.amountCents / 100).toLocaleString(undefined, money)}.
    </p>
  );
}

interface Props {
  standing: Standing;
  registration: Schemas.Registration;
  reload(): Promise<void>;
}

export function StatusCard({ standing, registration, reload }: Props): VNode {
  const { event, pathTo } = useEvent();
  const { status, kind, deadlines } = registration;
  const form = standing.forms.find(({ key }) => key === registration.form);
  const isMissed = status === "draft" && standing.window.state !== "open";
  const isDraft = status === "draft" && !isMissed;
  const [title, detail] = isMissed ? MISSED : WORDS[status];
  const mayAnswer =
    status === "accepted" ||
    (registration === standing.registration && standing.next.includes("rsvp"));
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
      {(hasTicket || status === "accepted") && <Reimbursement kind={kind} />}
      <Guardian registration={registration} />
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
