import * as z from "zod";
import type { MatchChanges } from "../../core/for-compat/league-of-code/changes.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import type { Event } from "../../core/model/events/event.ts";
import { type EventFields, eventFieldsSchema } from "../../core/workflows/events/fields.ts";
import type { Fields } from "../framework/fields.ts";
import { date, showDate, slugOf } from "./shapes.ts";

const { shape } = eventFieldsSchema;

const matchFields = z.object({
  title: z.string().trim().min(1, "Cannot be empty").pipe(shape.name),
  "short-description": shape.summary,
  "long-description": shape.brief,
  "start-date": date,
  "end-date": date,
  "min-members": shape.minTeamSize,
  "max-members": shape.maxTeamSize,
  "is-visible": z.boolean().optional(),
  slug: shape.slug.optional(),
});

const matchChanges = matchFields.partial().extend({
  "max-team": shape.maxTeamSize.optional(),
  leaderboard: z.boolean().optional(),
});

function slugFor({ slug, title }: z.output<typeof matchChanges>): string | undefined {
  if (slug !== undefined || title === undefined) return slug;
  return parseInput(z.object({ slug: shape.slug }), { slug: slugOf(title) }).slug;
}

function asEventFields(match: z.output<typeof matchChanges>): Partial<EventFields> {
  const fields: Partial<EventFields> = {
    name: match.title,
    slug: slugFor(match),
    summary: match["short-description"],
    brief: match["long-description"],
    startsAt: match["start-date"],
    endsAt: match["end-date"],
    minTeamSize: match["min-members"],
    maxTeamSize: match["max-members"] ?? match["max-team"],
    hidden: match["is-visible"] === undefined ? undefined : !match["is-visible"],
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

export function readNewMatch(
  input: Fields,
): Pick<EventFields, "name" | "slug"> & Partial<EventFields> {
  const match = parseInput(matchFields, input);
  const { slug = "", ...fields } = asEventFields(match);
  return { hidden: true, ...fields, slug, name: match.title, admission: "open", current: false };
}

export function readMatchChanges(input: Fields): MatchChanges {
  const match = parseInput(matchChanges, input);
  return { changes: asEventFields(match), leaderboard: match.leaderboard };
}

export function showMatchToAdmin(event: Omit<Event, "forms">): object {
  return {
    title: event.name,
    "short-description": event.summary,
    "long-description": event.brief,
    "start-date": showDate(event.startsAt, { seconds: true }),
    "end-date": showDate(event.endsAt, { seconds: true }),
    "min-members": event.minTeamSize,
    "max-members": event.maxTeamSize,
    "is-visible": !event.hidden,
    slug: event.slug,
  };
}
