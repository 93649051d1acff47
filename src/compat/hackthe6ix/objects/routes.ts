import { tokenIdOf } from "../../../core/for-compat/hackthe6ix/token-records.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { invalidField } from "../../../core/kernel/refusals.ts";
import type { Access } from "../../../core/kernel/rights/authorize.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import { isRecord } from "../../framework/fields.ts";
import { type ActionCall, ADMIN, adminRoute, longMessage, type Route, route } from "../route.ts";
import { apiTokenType } from "./api-tokens.ts";
import { attendanceType, meetingType } from "./meetings.ts";
import {
  createObject,
  deleteObjects,
  editObjects,
  getObjects,
  type ObjectType,
} from "./object-type.ts";
import { externalUserType, userType } from "./people.ts";
import { settingsType } from "./settings.ts";
import { teamType } from "./teams.ts";

type Opener = (
  ctx: EventContext,
  filter: unknown,
) => ObjectType<unknown> | Promise<ObjectType<unknown>>;

const TYPES = new Map<string, Opener>([
  ["user", userType],
  ["externaluser", externalUserType],
  ["team", teamType],
  ["settings", settingsType],
  ["meeting", meetingType],
  ["meetingattendance", attendanceType],
  [
    "apitoken",
    async (ctx, filter) => {
      const secret = isRecord(filter) ? filter.token : undefined;
      return apiTokenType(
        ctx,
        typeof secret === "string" ? ((await tokenIdOf(ctx, secret)) ?? "") : undefined,
      );
    },
  ],
]);

async function typeOf({ ctx, params }: ActionCall, filter?: unknown): Promise<ObjectType<unknown>> {
  const open = TYPES.get(params.objectType?.toLowerCase() ?? "");
  if (open) return open(ctx, filter);
  throw invalidField("objectType", `Choose from ${[...TYPES.keys()].join(", ")}.`);
}

/** The right depends on the type, so these are the widest audiences. */
const READERS: Access = [
  all("registrations:read"),
  all("teams:read"),
  all("events:read"),
  all("door:manage"),
  all("tokens:manage"),
];
const EDITORS: Access = [
  all("registrations:write"),
  all("teams:write"),
  all("door:manage"),
  all("tokens:manage"),
  ADMIN,
];

export const OBJECT_ROUTES: Route[] = [
  route("POST", "/api/get/:objectType", READERS, async (call) =>
    longMessage(call.ctx, getObjects(await typeOf(call, call.input.filter), call.input)),
  ),
  route("POST", "/api/edit/:objectType", EDITORS, async (call) =>
    editObjects(call.ctx, await typeOf(call, call.input.filter), call.input),
  ),
  adminRoute("/api/delete/:objectType", async (call) => {
    // An empty filter matches everything, so a body that was forgotten must not pass for one.
    const { req } = call.exchange;
    if (!req.raw.bodyUsed || req.header("content-length") === "0")
      throw invalidField("body", "Send the filter. {} matches everything.");
    return deleteObjects(call.ctx, await typeOf(call, call.input), call.input);
  }),
  adminRoute("/api/create/:objectType", async (call) =>
    createObject(call.ctx, await typeOf(call), call.input),
  ),
];
