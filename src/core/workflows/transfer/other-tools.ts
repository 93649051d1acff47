// What the exports of Google Forms, Typeform, Tally, Luma, Eventbrite and MyMLH call things.
import { headerKey } from "../../kernel/tabular/read.ts";

/** Headers as `headerKey` spells them. They count where no column has a plainer name, in this order. */
export const TOOL_HEADERS = [
  [
    "email",
    /^(emailadresse|adresse?e?mail|(adresse)?courriel|(direccionde)?correo(electronico)?)$/,
  ],
  // Google Forms, where it collects the address of whoever is signed in.
  ["email", /^username$/],
  ["submittedAt", /^(horodateur|zeitstempel|marcatemporal|carimbodedatahora)$/],
  ["submittedAt", /^(submission|submit|response|completed|completion)(date|time|at|on)+(utc)?$/],
  ["submittedAt", /^(order|registration|registered|signup|applied)(date|time|at|on)+(utc)?$/],
  ["submittedAt", /^(created(at|on)?|datecreated|dateregistered)(utc)?$/],
  ["status", /^(attendee|approval|guest|ticket|registration|application|rsvp)status$/],
  ["status", /^(orderstatus|responsetype)$/],
] as const;

/** What a row's status means here. Someone who is `waiting` has applied, but takes no seat. */
export type RowStatus = "submitted" | "waiting" | "draft" | "withdrawn";

const STATUS_WORDS: readonly (readonly [RowStatus, RegExp])[] = [
  ["submitted", /^(partiallyrefunded|notcheckedin)$/],
  ["withdrawn", /cancel|refund|withdr[ae]w|declined|^(deleted|removed|transferred|void(ed)?|no)$/],
  ["withdrawn", /^(not|nolonger|cant|cannot|wont)(attend|go|com)|^droppedout$/],
  ["draft", /^(draft|invite[ed]?|invitation|invitesent|partial|incomplete|started|abandoned)/],
  ["draft", /^(notregistered|notsubmitted|noresponse|inprogress)$/],
  ["waiting", /^(on)?wait(ing)?list|pending|^(un|not)(approved|confirmed|paid|accepted)$/],
  ["waiting", /^(rejected|denied|expired|waiting|maybe|tentative)$/],
  ["submitted", /^(submitted|applied|registered|accepted|approved|confirmed|completed?|active)$/],
  ["submitted", /^(attending|attended|going|checkedin|paid|placed|valid|yes|(free|paid)order)$/],
];

/** Undefined for a word that says none of these. */
export function statusNamed(status: string): RowStatus | undefined {
  const word = headerKey(status.slice(0, 100));
  return STATUS_WORDS.find(([, pattern]) => pattern.test(word))?.[0];
}
