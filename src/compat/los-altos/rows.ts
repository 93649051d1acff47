// The original keeps a row per change and marks the older ones outdated. Here they come from history.

import {
  type Moment,
  readTimelines,
  type Timeline,
  type TimelineQuery,
} from "../../core/for-compat/los-altos/timelines.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { mapPages, type Pages } from "../../platform/streams.ts";
import { toUuid } from "../../sdk/uuid.ts";
import { acceptanceOf } from "./acceptance.ts";
import type { Values } from "./arguments.ts";
import { ATTENDEES, columnsOf, type Roster } from "./columns.ts";

export type Row = Values & { outdated: boolean };

const timestampOf = (at: number): string =>
  new Date(at).toISOString().slice(0, 19).replace("T", " ");

function valuesOf(roster: Roster, moment: Moment): Values {
  const columns = columnsOf(roster, moment.email, moment.answers);
  const signed = moment.hasWaiver || columns.signed_waiver === true;
  return {
    ...columns,
    signed_waver: signed,
    signed_waiver: signed,
    signed_in: moment.checkedInAt !== null,
    ...(roster === ATTENDEES && { acceptance_status: acceptanceOf(moment) }),
  };
}

/** Verifying makes no row: every row shows the latest that is known of its address. */
function isVerified({ moments, addressProven }: Timeline, email: string): boolean {
  const latest = moments.findLast((moment) => moment.email === email);
  return latest?.emailConfirmed === true || (addressProven && latest === moments.at(-1));
}

function rowsOf(roster: Roster, timeline: Timeline): Row[] {
  const states = timeline.moments.map((moment) => ({ moment, values: valuesOf(roster, moment) }));
  const spelt = states.map(({ values }) => JSON.stringify(values));
  const changes = states.filter((_, index) => spelt[index] !== spelt[index - 1]);
  return changes.map(({ moment, values }, index) => ({
    [roster.idName]: toUuid(timeline.id),
    ...values,
    ...(roster === ATTENDEES && { email_verified: isVerified(timeline, moment.email) }),
    timestamp: timestampOf(moment.at),
    outdated: timeline.deleted || index < changes.length - 1,
  }));
}

export interface Wanted extends Pick<TimelineQuery, "id" | "withDeleted" | "hint"> {
  matches(row: Row): boolean;
}

export function findRows(ctx: EventContext, roster: Roster, wanted: Wanted): Pages<Row> {
  const answers = Object.values(roster.columns).flatMap(({ keys }) => keys);
  return mapPages(readTimelines(ctx, { ...wanted, kind: roster.kind, answers }), (timelines) =>
    timelines.flatMap((timeline) => rowsOf(roster, timeline)).filter(wanted.matches),
  );
}
