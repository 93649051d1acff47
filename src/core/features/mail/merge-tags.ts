import type { Runtime } from "../../../platform/runtime.ts";
import { formatForPeople } from "../../../platform/time.ts";
import type { EventRow } from "../../model/events/tables.ts";
import type { Answer, Answers } from "../../model/forms/definition.ts";
import { deadlinesFor } from "../../model/registrations/status.ts";
import type { Registration } from "../../model/registrations/tables.ts";
import type { Tags } from "./liquid.ts";

export const MERGE_TAGS = {
  firstName: "From the registration, or else from the account's profile.",
  lastName: "From the registration, or else from the account's profile.",
  email: "The address that the mail goes to.",
  eventName: "The event's name.",
  startsAt: "When the event starts, in its time zone.",
  endsAt: "When the event ends, in its time zone.",
  applicationDeadline: "This person's deadline for applying, in the event's time zone.",
  rsvpDeadline: "This person's deadline for answering an offer, in the event's time zone.",
  siteUrl: "The deployment's address.",
  eventUrl: "The event's front page.",
  link: "The mail's one-time link, or the link that the sender gave for this person.",
  unsubscribeUrl: "In bulk mail, the page that stops it.",
} as const;

/** The merge tags that come from the questions with the same keys. */
export const NAME_TAGS = ["firstName", "lastName"];

export type PersonalDeadlines = Pick<
  Registration,
  "applicationsOpenAt" | "applicationsCloseAt" | "rsvpDeadlineAt"
>;

export interface Addressee {
  email: string;
  names: Answers;
  deadlines?: PersonalDeadlines | undefined;
}

const LONGEST_NAME = 50;
const MOST_WORDS_IN_NAME = 5;
/** What mail programs turn into a link: a scheme, an address, a host or a phone number. */
const LINK_LIKE = /:\/\/|@|[\p{L}\d]{2}[.。]\p{L}{2}|[.。]\p{Ll}{2}|(\d\D{0,2}){5}/u;

/** Anyone can have mail sent to a stranger under a name of their choosing, so a message is no name. */
function asName(answer: Answer | undefined): string | undefined {
  const name = answer?.toString();
  if (name === undefined || name.length > LONGEST_NAME) return undefined;
  const isMessage = name.split(/\s+/).length > MOST_WORDS_IN_NAME;
  return isMessage || LINK_LIKE.test(name.normalize("NFKC")) ? undefined : name;
}

/** All are facts that the addressee may know: none follows from an unreleased decision. */
export function mergeTags(
  { settings }: Runtime,
  event: Omit<EventRow, "settings"> | undefined,
  { email, names, deadlines: personal }: Addressee,
): Tags {
  const person = {
    firstName: asName(names.firstName),
    lastName: asName(names.lastName),
    email,
    siteUrl: settings.PUBLIC_URL,
  };
  if (!event) return person;
  const inEventZone = (at: number | null): string | undefined =>
    at === null ? undefined : formatForPeople(at, event.timeZone);
  const deadlines = deadlinesFor(event, personal);
  return {
    ...person,
    eventName: event.name,
    eventUrl: `${settings.PUBLIC_URL}/events/${event.slug}`,
    startsAt: inEventZone(event.startsAt),
    endsAt: inEventZone(event.endsAt),
    applicationDeadline: inEventZone(deadlines.applicationsCloseAt),
    rsvpDeadline: inEventZone(deadlines.rsvpDeadlineAt),
  };
}

/** Stand-ins that show where each tag lands. */
export function markedTags(names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, `~${name} goes here~`]));
}
