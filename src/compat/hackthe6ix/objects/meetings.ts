import * as z from "zod";
import { amendVisits } from "../../../core/features/door/amend-visits.ts";
import {
  checkpointFieldsSchema,
  createCheckpoint,
} from "../../../core/features/door/checkpoints.ts";
import type { Identity } from "../../../core/features/door/identity.ts";
import { recordMovement } from "../../../core/features/door/visits.ts";
import {
  type CheckpointRecord,
  checkpointRecords,
  deleteCheckpoints,
  updateCheckpoints,
  type VisitRecord,
  visitRecords,
} from "../../../core/for-compat/hackthe6ix/door-records.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { parseInput } from "../../../core/kernel/refusals.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import { idSchema } from "../../../platform/ids.ts";
import { asTime, orEmpty } from "../casts.ts";
import { byColumn, column, type Properties } from "../documents.ts";
import { writeDenied } from "../errors.ts";
import { HIDDEN_ID, idOf, idsOf, type ObjectType } from "./object-type.ts";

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
