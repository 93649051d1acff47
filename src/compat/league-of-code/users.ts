import * as z from "zod";
import { listFollows, setFollowing } from "../../core/features/public-profiles/follows.ts";
import { type Profile, readProfile } from "../../core/features/public-profiles/profiles.ts";
import type { Context } from "../../core/kernel/context.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { hasEnded } from "../../core/model/events/event.ts";
import type { Fields } from "../framework/fields.ts";
import { fail, PAGE_SIZES, paged, sliceOf, success } from "./jsend.ts";
import { type Route, text } from "./route.ts";
import { showMatch } from "./shapes.ts";

/** The original does not page these lists. */
const ALL_FOLLOWS = { offset: 0, limit: 10_000 };

const userIn = (input: Fields): string => parseInput(z.object({ user: text }), input).user;

export function showProfile({ username, displayName, points }: Profile): Response {
  return success({ username, name: displayName ?? "", points });
}

export async function showFollows(
  ctx: Context,
  user: string,
  direction: "followers" | "following",
): Promise<Response> {
  const { items } = await listFollows(ctx, user, direction, ALL_FOLLOWS);
  return success(items.map(({ username }) => username));
}

const followsRoute = (direction: "followers" | "following"): Route => ({
  method: "GET",
  path: `/v1/users/${direction}`,
  access: "public",
  handle: ({ ctx, input }) => showFollows(ctx, userIn(input), direction),
});

const matchesRoute = (path: string, { past }: { past: boolean }): Route => ({
  method: "GET",
  path,
  access: "public",
  async handle({ ctx, input }) {
    const { events } = await readProfile(ctx, userIn(input));
    const matches = events.filter((event) => event.open && hasEnded(event, ctx.now) === past);
    return paged(input, PAGE_SIZES.standard, (slice) => sliceOf(matches, slice), showMatch);
  },
});

export const USER_ROUTES: readonly Route[] = [
  {
    method: "GET",
    path: "/v1/users/profile",
    access: "public",
    handle: async ({ ctx, input }) => showProfile(await readProfile(ctx, userIn(input))),
  },
  followsRoute("followers"),
  followsRoute("following"),
  matchesRoute("/v1/users/matches", { past: false }),
  matchesRoute("/v1/users/past-matches", { past: true }),
  {
    method: "POST",
    path: "/v1/users/follow",
    access: "session",
    async handle({ ctx, input }) {
      const { user, follow } = parseInput(z.object({ user: text, follow: z.boolean() }), input);
      if (await setFollowing(ctx, user, follow)) return success(null);
      return fail(409, {
        user: follow ? "You are already following that user" : "You were not following that user",
      });
    },
  },
];
