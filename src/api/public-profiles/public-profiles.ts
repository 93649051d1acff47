import * as z from "zod";
import { listFollows, setFollowing } from "../../core/features/public-profiles/follows.ts";
import { readProfile } from "../../core/features/public-profiles/profiles.ts";
import { pageOfSlices } from "../../core/kernel/paging.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const people = pageOf(z.object({ username: z.string() }));

export const getProfile = route({
  method: "GET",
  path: "/api/v1/profiles/{username}",
  summary: "Get a public profile",
  description: "An account with no username has none.",
  access: "public",
  reply: z
    .object({
      username: z.string(),
      displayName: z.string().nullable(),
      points: z.int(),
      followers: z.int(),
      following: z.int(),
      followed: z.boolean().describe("Whether the caller follows them."),
      events: z.array(
        z.object({
          slug: z.string(),
          name: z.string(),
          startsAt: instant.nullable(),
          endsAt: instant.nullable(),
          place: z.int().nullable(),
          points: z.int(),
        }),
      ),
    })
    .meta({ id: "PublicProfile" }),
  handle: ({ ctx, params }) => readProfile(ctx, params.username),
});

export const listFollowers = route({
  method: "GET",
  path: "/api/v1/profiles/{username}/followers",
  summary: "List who follows someone",
  access: "public",
  query: z.strictObject(paging),
  reply: people,
  handle: ({ ctx, params, query }) =>
    pageOfSlices(query, (slice) => listFollows(ctx, params.username, "followers", slice)),
});

export const listFollowing = route({
  method: "GET",
  path: "/api/v1/profiles/{username}/following",
  summary: "List whom someone follows",
  access: "public",
  query: z.strictObject(paging),
  reply: people,
  handle: ({ ctx, params, query }) =>
    pageOfSlices(query, (slice) => listFollows(ctx, params.username, "following", slice)),
});

export const follow = route({
  method: "PUT",
  path: "/api/v1/me/following/{username}",
  summary: "Follow someone",
  access: "session",
  handle: ({ ctx, params }) => setFollowing(ctx, params.username, true),
});

export const unfollow = route({
  method: "DELETE",
  path: "/api/v1/me/following/{username}",
  summary: "Stop following someone",
  access: "session",
  handle: ({ ctx, params }) => setFollowing(ctx, params.username, false),
});
