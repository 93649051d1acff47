import { eq, isNull, not, type SQL, sql } from "drizzle-orm";
import { allOf, inList } from "../../../platform/sql.ts";
import { formatForPeople } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Forecast } from "../../model/events/effects.ts";
import type { Event } from "../../model/events/event.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { MINUTES_TO_CORRECT } from "../../model/registrations/reserved-seats.ts";
import { claimsSeat, countClaims, isComingSql, NO_LIMIT } from "../../model/registrations/seats.ts";
import { seatSettings } from "../../model/registrations/settings.ts";
import { type Status, statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { inRankOrder } from "../review/ranks.ts";
import { isInRefillTime, selectNextInLine } from "./refill.ts";

const isHacker = eq(registrations.kind, HACKER);

/** They have this status, and no deadline of their own. */
function onEventDeadline({ event, now }: EventContext, status: Status): SQL {
  const hasStatus = eq(statusSql(event, now), status);
  return allOf(inEvent(event), hasStatus, isNull(registrations.rsvpDeadlineAt));
}

function deadlineMove(
  { event, now }: EventContext,
  after: Event,
): "ends" | "shortens" | "reopens" | undefined {
  const [from, to] = [event.rsvpDeadlineAt ?? Infinity, after.rsvpDeadlineAt ?? Infinity];
  if (from < now) return to >= now ? "reopens" : undefined;
  if (to < now) return "ends";
  return to < from ? "shortens" : undefined;
}

/** The seats that nobody would claim, before any offer ends or reopens. It may be below zero. */
const spareSeats = (ctx: EventContext, after: Event): SQL =>
  sql`${after.seats ?? NO_LIMIT} - ${countClaims(ctx)}`;

const forecastOffers: Forecast = (ctx, after) => {
  const move = deadlineMove(ctx, after);
  const [open, expired] = [onEventDeadline(ctx, "accepted"), onEventDeadline(ctx, "expired")];
  const findsNoSeat =
    seatSettings.of(after).seatTakenOn === "acceptance"
      ? sql`${registrations.id} in (${inRankOrder(after, allOf(expired, isHacker))}
          limit -1 offset max(0, ${spareSeats(ctx, after)}))`
      : sql`0`;
  const deadline = formatForPeople(after.rsvpDeadlineAt ?? ctx.now, after.timeZone);
  return [
    move === "ends" && {
      code: "offers_expire",
      message: `The RSVP deadline, ${deadline}, has passed. Unanswered offers expire at once.`,
      on: ["people", open],
    },
    move === "shortens" && {
      code: "offers_shortened",
      message: `Unanswered offers end sooner, on ${deadline}. Nobody is told of this.`,
      on: ["people", open],
    },
    move === "reopens" && {
      code: "offers_reopen",
      message: "Expired offers are open again. Nobody is told of this.",
      on: ["people", allOf(expired, not(findsNoSeat))],
    },
    move === "reopens" && {
      code: "offers_stay_expired",
      message: "Expired offers for which no seat is left stay expired.",
      on: ["people", findsNoSeat],
    },
  ];
};

const forecastWaitlist: Forecast = (ctx, after) => {
  const { event, now } = ctx;
  const refills = (one: Event): boolean =>
    seatSettings.of(one).refillWaitlist && isInRefillTime(one, now);
  const move = deadlineMove(ctx, after);
  const addsSeats = (after.seats ?? Infinity) > (event.seats ?? Infinity);
  if (!refills(after) || (refills(event) && !addsSeats && move !== "ends")) return [];

  const hackers = (status: Status): SQL =>
    sql`(select count(*) from ${registrations} where ${allOf(onEventDeadline(ctx, status), isHacker)})`;
  const room = sql`max(0, ${spareSeats(ctx, after)} + ${move === "ends" ? hackers("accepted") : 0}
    - ${move === "reopens" ? hackers("expired") : 0})`;
  const waits = !isInRefillTime(event, now) || (move === "ends" && refills(event) && !addsSeats);
  const when = waits ? `in ${MINUTES_TO_CORRECT} minutes, unless you correct the date` : "at once";
  return [
    {
      code: "waitlist_offered",
      message: `Free seats are offered to the waitlist by mail ${when}.`,
      on: ["people", sql`${registrations.id} in (${selectNextInLine(after, room)})`],
    },
  ];
};

const forecastRules: Forecast = (ctx, after) => {
  const { event, now } = ctx;
  const { seatTakenOn } = seatSettings.of(after);
  const opens = event.admission === "reviewed" && after.admission === "open";
  const isWaiting = inList(statusSql(event, now), ["submitted", "waitlisted"]);
  return [
    seatTakenOn !== seatSettings.of(event).seatTakenOn && {
      code: "seat_rule_changes",
      message:
        seatTakenOn === "rsvp"
          ? "The accepted who have not answered no longer hold a seat until they say yes."
          : "The accepted who have not answered each take a seat now.",
      on: ["people", allOf(claimsSeat(ctx), not(isComingSql("registrations")))],
    },
    opens && {
      code: "admission_opens",
      message:
        "Whoever submits from now on gets a free seat at once, with no review. Their public profile lists the event. Those who applied earlier are not listed.",
    },
    opens && {
      code: "applicants_passed_over",
      message:
        "Earlier applicants still wait for your decision, and newcomers get seats before them.",
      on: ["people", allOf(isHacker, isWaiting)],
    },
    event.admission === "open" &&
      after.admission === "reviewed" && {
        code: "admission_reviewed",
        message: "Whoever submits from now on waits for your decision. Those who are in stay in.",
      },
  ];
};

export const forecastAdmissions: Forecast = (ctx, after) =>
  [forecastOffers, forecastWaitlist, forecastRules].flatMap((forecast) => forecast(ctx, after));
