import * as z from "zod";
import type { Team } from "../../core/features/teams/read.ts";
import type { Contest } from "../../core/for-compat/league-of-code/contests.ts";
import { fold } from "../../platform/text.ts";
import { instant } from "../../platform/time.ts";

export const PARTY_TOKEN = { codeLength: 32 };

/** In UTC, as `2030-01-05 09:00`. */
export function showDate(at: number | null, { seconds = false } = {}): string | null {
  return at === null
    ? null
    : new Date(at)
        .toISOString()
        .slice(0, seconds ? 19 : 16)
        .replace("T", " ");
}

/** UTC unless it names an offset. Seconds are optional, and a `T` may stand for the space. */
export const date = z
  .string()
  .min(1, { error: "Cannot be empty", abort: true })
  .transform((typed) => typed.replace(" ", "T").replace(/T\d\d:\d\d(?!:)/, "$&:00"))
  .transform((iso) => (/(Z|[+-]\d\d:\d\d)$/.test(iso) ? iso : `${iso}Z`))
  .pipe(z.iso.datetime({ offset: true, error: "Data value was not valid" }))
  .transform(Date.parse)
  .pipe(instant.out);

export function slugOf(title: string): string {
  const words =
    fold(title)
      .replace(/['’]/g, "")
      .match(/[a-z0-9]+/g) ?? [];
  return words.join("-").slice(0, 64).replace(/-$/, "");
}

export function showMatch({ name, startsAt, endsAt, slug }: Omit<Contest, "deletedAt">): object {
  return { title: name, "start-date": showDate(startsAt), "end-date": showDate(endsAt), slug };
}

export function usernamesIn({ members }: Team): string[] {
  return members.flatMap(({ username }) => username ?? []);
}

export function showParty(team: Team): object {
  const leader = team.members.find(({ id }) => id === team.leaderId)?.username ?? null;
  return { leader, members: usernamesIn(team), "party-token": team.code };
}

interface Placed {
  project: { leader: string | null; members: string[] };
  place: number | null;
}

export function showPlacing({ project: { leader, members }, place }: Placed): object {
  return { leader, members, position: place ?? -1 };
}
