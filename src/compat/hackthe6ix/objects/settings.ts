import * as z from "zod";
import {
  type LimitsRecord,
  limitsRecords,
} from "../../../core/for-compat/hackthe6ix/event-records.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { can } from "../../../core/kernel/rights/authorize.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import { eventFieldsSchema } from "../../../core/workflows/events/fields.ts";
import { updateEvent } from "../../../core/workflows/events/manage.ts";
import { asTime, numberIfNumeric } from "../casts.ts";
import { byColumn, column, type Properties, type Property } from "../documents.ts";
import { ADMIN } from "../route.ts";
import { NO_DEADLINE } from "../users/properties.ts";
import { HIDDEN_ID, idOf, type ObjectType } from "./object-type.ts";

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
    ...(can(ctx, ADMIN) && {
      edit: {
        needs: all("events:manage"),
        async run(_, changes) {
          await updateEvent(ctx, byColumn(ALL_SETTINGS, changes));
        },
      },
    }),
  };
}
