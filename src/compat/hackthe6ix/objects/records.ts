import { z } from "zod";
import { newApiTokenSchema } from "../../../core/access/api-tokens.ts";
import { all } from "../../../core/access/grants.ts";
import {
  amendApiTokens,
  type TokenRecord,
  tokenRecords,
} from "../../../core/access/token-records.ts";
import { checkpointFieldsSchema, createCheckpoint } from "../../../core/attendance/checkpoints.ts";
import type { Identity } from "../../../core/attendance/identity.ts";
import {
  amendVisits,
  type CheckpointRecord,
  checkpointRecords,
  deleteCheckpoints,
  updateCheckpoints,
  type VisitRecord,
  visitRecords,
} from "../../../core/attendance/records.ts";
import { recordMovement } from "../../../core/attendance/visits.ts";
import type { EventContext } from "../../../core/context.ts";
import { eventFieldsSchema } from "../../../core/events/fields.ts";
import { updateEvent } from "../../../core/events/manage.ts";
import { type LimitsRecord, limitsRecords } from "../../../core/events/records.ts";
import { parseInput } from "../../../core/refusals.ts";
import {
  type Arrangement,
  arrangeTeam,
  disbandTeams,
  type TeamRecord,
  teamRecords,
} from "../../../core/teams/records.ts";
import { idSchema } from "../../../platform/ids.ts";
import { asTime, numberIfNumeric, orEmpty } from "../casts.ts";
import { byColumn, type Changes, column, type Properties, type Property } from "../documents.ts";
import { writeDenied } from "../errors.ts";
import { ADMIN } from "../route.ts";
import { NO_DEADLINE } from "../users/properties.ts";
import { idsOf, type ObjectType } from "./object-type.ts";

// The object types that are not people.

const idOf = ({ id }: { id: string }): string => id;

/** It can be filtered on, but as in the original it is not shown. */
const HIDDEN_ID = { _id: { stored: "id" } };

export function teamType(ctx: EventContext): ObjectType<TeamRecord> {
  const properties: Properties<TeamRecord> = {
    ...HIDDEN_ID,
    code: column("code", z.string()),
    memberIDs: column("accountIds", z.array(idSchema).max(100)),
    memberNames: column("names"),
    teamScore: { read: ({ score }) => score ?? -1, stored: "score" },
  };
  const needs = all("teams:write");
  const arrange = (team: TeamRecord | undefined, changes: Changes): Promise<string> =>
    arrangeTeam(ctx, team, byColumn(properties, changes) as Arrangement);
  return {
    ...teamRecords(ctx),
    properties,
    idOf,
    edit: {
      needs,
      async run([team, another], changes) {
        if (another) throw writeDenied("filter", "Two teams cannot share a code or a member.");
        await arrange(team, changes);
      },
    },
    remove: { needs, run: (chosen) => disbandTeams(ctx, chosen) },
    create: { needs, run: (changes) => arrange(undefined, changes) },
  };
}

const time = (key: keyof LimitsRecord, unset: number): Property<LimitsRecord> => ({
  ...column(key, asTime.nullable()),
  read: (limits) => limits[key] ?? unset,
});

export const PUBLIC_SETTINGS: Properties<LimitsRecord> = {
  "universe.public.globalApplicationOpen": time("applicationsOpenAt", 0),
  "universe.public.globalApplicationDeadline": time("applicationsCloseAt", NO_DEADLINE),
  "universe.public.globalConfirmationDeadline": time("rsvpDeadlineAt", NO_DEADLINE),
  "universe.public.globalWaitlistAcceptedConfirmationDeadline": time(
    "waitlistCutoffAt",
    NO_DEADLINE,
  ),
};

const places = z.preprocess(numberIfNumeric, eventFieldsSchema.shape.seats);

export const ALL_SETTINGS: Properties<LimitsRecord> = {
  ...HIDDEN_ID,
  ...PUBLIC_SETTINGS,
  "universe.private": { read: () => ({}) },
  "universe.private.maxAccepted": column("seats", places),
  "universe.private.maxWaitlist": column("waitlistSize", places),
};

export function settingsType(ctx: EventContext): ObjectType<LimitsRecord> {
  return {
    ...limitsRecords(ctx),
    properties: ALL_SETTINGS,
    idOf,
    edit: {
      needs: ADMIN,
      async run(_, changes) {
        await updateEvent(ctx, byColumn(ALL_SETTINGS, changes));
      },
    },
  };
}

/** The secret is never read. Whoever holds it may name the token by it: `heldId` is that token's. */
export function apiTokenType(
  ctx: EventContext,
  heldId: string | undefined,
): ObjectType<TokenRecord> {
  const needs = all("tokens:manage");
  return {
    ...tokenRecords(ctx),
    properties: {
      _id: column("id"),
      description: column("name", newApiTokenSchema.shape.name),
      internalUserID: column("accountId"),
      ...(heldId !== undefined && {
        token: { filter: () => ({ field: "id", op: "eq", value: heldId }) },
      }),
    },
    idOf,
    edit: {
      needs,
      run: (tokens, { description }) =>
        amendApiTokens(ctx, idsOf(tokens), { name: String(description) }),
    },
    remove: { needs, run: (tokens) => amendApiTokens(ctx, idsOf(tokens), "revoke") },
  };
}

export function meetingType(ctx: EventContext): ObjectType<CheckpointRecord> {
  const { name, description } = checkpointFieldsSchema.shape;
  const properties: Properties<CheckpointRecord> = {
    ...HIDDEN_ID,
    name: column("name", name),
    description: column("description", orEmpty(description, "")),
    dateTime: column("startsAt", asTime.nullable()),
  };
  const needs = all("door:manage");
  const openToAll = { limitPerPerson: null, needsCheckIn: false, needsAdmission: false };
  return {
    ...checkpointRecords(ctx),
    properties,
    idOf,
    edit: {
      needs,
      run: (meetings, changes) =>
        updateCheckpoints(ctx, idsOf(meetings), byColumn(properties, changes)),
    },
    remove: { needs, run: (meetings) => deleteCheckpoints(ctx, idsOf(meetings)) },
    create: {
      needs,
      async run(changes) {
        const named = parseInput(z.object({ name }), changes);
        return (
          await createCheckpoint(ctx, { ...byColumn(properties, changes), ...named, ...openToAll })
        ).id;
      },
    },
  };
}

const NEVER_ENTERED = -1;

/** A user's id is their account's, and an external user's is their registration's. */
export const eitherKindOfUser = (id: string): Identity => ({ registrationId: id, accountId: id });

export function attendanceType(ctx: EventContext): ObjectType<VisitRecord> {
  const entry = z.union([z.literal(NEVER_ENTERED).transform(() => null), asTime.nullable()]);
  const properties: Properties<VisitRecord> = {
    ...HIDDEN_ID,
    meetingID: column("checkpointId", idSchema),
    userID: column("holderId", idSchema),
    enterTime: {
      ...column("enteredAt", entry),
      read: ({ enteredAt }) => enteredAt ?? NEVER_ENTERED,
    },
    exitTime: column("exitedAt", asTime.nullable()),
  };
  const needs = all("door:manage");
  return {
    ...visitRecords(ctx),
    properties,
    idOf,
    edit: {
      needs,
      run(visits, changes) {
        const fixed = ["meetingID", "userID"].find((path) => path in changes);
        if (fixed) throw writeDenied(fixed, "Delete the attendance and record another.");
        return amendVisits(ctx, idsOf(visits), byColumn(properties, changes));
      },
    },
    remove: { needs, run: (visits) => amendVisits(ctx, idsOf(visits), "undo") },
    create: {
      needs,
      async run(changes) {
        const { meetingID, userID } = parseInput(
          z.object({ meetingID: idSchema, userID: idSchema }),
          changes,
        );
        const { enteredAt = null, exitedAt = null } = byColumn(properties, changes);
        const { id } = await recordMovement(ctx, meetingID, {
          person: eitherKindOfUser(userID),
          direction: "enter",
        });
        await amendVisits(ctx, [id], { enteredAt, exitedAt });
        return id;
      },
    },
  };
}
