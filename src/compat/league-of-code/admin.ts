import * as z from "zod";
import { findAccountUnchecked } from "../../core/features/accounts/directory.ts";
import { banAccount, restoreAccount } from "../../core/features/accounts/manage.ts";
import { overridePlaces } from "../../core/features/leaderboard/override.ts";
import { readStandings } from "../../core/features/leaderboard/standings.ts";
import { changeMatch } from "../../core/for-compat/league-of-code/changes.ts";
import { listContests } from "../../core/for-compat/league-of-code/contests.ts";
import { listUsernames } from "../../core/for-compat/league-of-code/directory.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { createEvent } from "../../core/workflows/events/manage.ts";
import { setEventDeleted } from "../../core/workflows/events/removal.ts";
import { open } from "../../presets/open.ts";
import { fail, PAGE_SIZES, paged, sliceOf, success } from "./jsend.ts";
import { readMatchChanges, readNewMatch, showMatchToAdmin } from "./match-fields.ts";
import { matchRoute, type Route, text } from "./route.ts";
import { showDate, showPlacing } from "./shapes.ts";

const deletion = z.object({ delete: z.boolean() });
const positionList = z.object({ positions: z.array(z.unknown()).max(5000) });
const position = z.object({
  party: text,
  position: z.union([z.int().min(1).max(100_000), z.literal(-1)]),
});

const MATCH_ADMIN_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/v1/admin/match",
    access: [all("events:create")],
    handle: async ({ ctx, input }) =>
      success({ slug: (await createEvent(ctx, readNewMatch(input), [open])).slug }, 201),
  },
  matchRoute({
    method: "PUT",
    path: "/v1/admin/match",
    access: [all("events:manage")],
    finds: "hidden",
    async handle({ ctx, input }) {
      const asked = readMatchChanges(input);
      const event = await changeMatch(ctx, asked);
      return success({ ...showMatchToAdmin(event), leaderboard: asked.leaderboard });
    },
  }),
  matchRoute({
    method: "PUT",
    path: "/v1/admin/match-delete",
    access: [all("events:manage")],
    finds: "hidden and deleted",
    async handle({ ctx, input }) {
      const { slug, deletedAt } = await setEventDeleted(ctx, parseInput(deletion, input).delete);
      return success(deletedAt === null ? { match: slug } : { "delete-date": showDate(deletedAt) });
    },
  }),
  {
    method: "GET",
    path: "/v1/admin/deleted-matches",
    access: [all("events:manage")],
    handle: ({ ctx, input }) =>
      paged(
        input,
        PAGE_SIZES.standard,
        (slice) => listContests(ctx, "deleted", slice),
        ({ name, deletedAt, slug }) => ({ title: name, "delete-date": showDate(deletedAt), slug }),
      ),
  },
  matchRoute({
    method: "GET",
    path: "/v1/admin/match-leaderboard",
    access: [all("judging:manage")],
    finds: "hidden",
    handle: ({ ctx, input }) =>
      paged(
        input,
        PAGE_SIZES.leaderboard,
        async (slice) => sliceOf((await readStandings(ctx)).items, slice),
        showPlacing,
      ),
  }),
  matchRoute({
    method: "PUT",
    path: "/v1/admin/match-leaderboard",
    access: [all("judging:manage")],
    finds: "hidden",
    async handle({ ctx, input }) {
      const { positions } = parseInput(positionList, input);
      const { items, publishedAt } = await readStandings(ctx);
      const byLeader = new Map(
        items.map(({ project }) => [project.leader?.toLowerCase(), project]),
      );
      const good = positions.flatMap((entry) => {
        const wanted = position.safeParse(entry).data;
        const project = wanted && byLeader.get(wanted.party.toLowerCase());
        return project ? [{ project, place: wanted.position === -1 ? null : wanted.position }] : [];
      });
      const places = good.map(({ project, place }) => ({ projectId: project.id, place }));
      await overridePlaces(ctx, { places }, { publish: publishedAt !== null });
      return success(good.map(({ project }) => project.leader));
    },
  }),
];

const USER_ADMIN_ROUTES: readonly Route[] = [
  {
    method: "GET",
    path: "/v1/admin/users",
    access: [all("accounts:manage")],
    handle: ({ ctx, input }) =>
      paged(
        input,
        PAGE_SIZES.users,
        (slice) => listUsernames(ctx, { banned: false }, slice),
        ({ username }) => username,
      ),
  },
  {
    method: "GET",
    path: "/v1/admin/deleted-users",
    access: [all("accounts:manage")],
    handle: ({ ctx, input }) =>
      paged(
        input,
        PAGE_SIZES.users,
        (slice) => listUsernames(ctx, { banned: true }, slice),
        ({ username, bannedAt }) => ({
          username,
          "delete-date": showDate(bannedAt, { seconds: true }),
        }),
      ),
  },
  {
    method: "PUT",
    path: "/v1/admin/user-delete",
    access: [all("accounts:manage")],
    async handle({ ctx, input }) {
      const { user, delete: ban } = parseInput(deletion.extend({ user: text }), input);
      const before = await findAccountUnchecked(ctx, { username: user });
      if (ban === (before.bannedAt !== null)) {
        return fail(409, { user: `User was already ${ban ? "deleted" : "undeleted"}` });
      }
      const { username, bannedAt } = await (ban ? banAccount : restoreAccount)(ctx, before.id);
      return success(ban ? { "delete-date": showDate(bannedAt) } : { user: username });
    },
  },
];

export const ADMIN_ROUTES: readonly Route[] = [...MATCH_ADMIN_ROUTES, ...USER_ADMIN_ROUTES];
