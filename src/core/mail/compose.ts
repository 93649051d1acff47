import { isNull } from "drizzle-orm";
import type { Runtime } from "../../platform/runtime.ts";
import { allOf, inList } from "../../platform/sql.ts";
import { formatForPeople } from "../../platform/time.ts";
import { type EventRow, events } from "../events/tables.ts";
import { linkUrl } from "../links/links.ts";
import type { Job } from "../outbox/kinds.ts";
import { type Registrant, selectRegistrants } from "../registrations/lookup.ts";
import { deadlinesFor } from "../registrations/status.ts";
import { registrations } from "../registrations/tables.ts";
import { type Rendered, renderMail, type Tags } from "./render.ts";
import { TEMPLATES } from "./templates.ts";

export interface Mail extends Rendered {
  /** The job's id, which is the same on every attempt. */
  id: string;
  to: string;
}

function mergeTags(event: EventRow | undefined, registrant: Registrant | undefined): Tags {
  if (!event) return {};
  const inEventZone = (at: number | null): string | undefined =>
    at === null ? undefined : formatForPeople(at, event.timeZone);
  const deadlines = deadlinesFor(event, registrant);
  return {
    firstName: registrant?.answers.firstName?.toString(),
    lastName: registrant?.answers.lastName?.toString(),
    eventName: event.name,
    startsAt: inEventZone(event.startsAt),
    applicationDeadline: inEventZone(deadlines.applicationsCloseAt),
    rsvpDeadline: inEventZone(deadlines.rsvpDeadlineAt),
  };
}

/** Writes the jobs' messages, in one round trip. Someone deleted since then gets none. */
export async function composeMail(
  runtime: Runtime,
  claimed: readonly Job<"mail">[],
): Promise<Mail[]> {
  const { db, settings } = runtime;
  const eventIds = claimed.flatMap(({ eventId }) => eventId ?? []);
  const registrationIds = claimed.flatMap(({ payload }) => payload.registrationId ?? []);
  const [eventRows, registrants] = await db.batch([
    db.select().from(events).where(inList(events.id, eventIds)),
    selectRegistrants(
      runtime,
      allOf(inList(registrations.id, registrationIds), isNull(registrations.deletedAt)),
    ),
  ]);

  return claimed.flatMap(({ id, eventId, payload }) => {
    const event = eventRows.find((row) => row.id === eventId);
    const registrant = registrants.find((row) => row.id === payload.registrationId);
    const to = payload.to ?? registrant?.email;
    if (!to || (payload.registrationId && !registrant)) return [];
    const tags: Tags = {
      ...mergeTags(event, registrant),
      email: to,
      siteUrl: settings.PUBLIC_URL,
      link: payload.link && linkUrl(runtime, payload.link),
      ...payload.tags,
    };
    return [{ id, to, ...renderMail(TEMPLATES[payload.template], tags) }];
  });
}
