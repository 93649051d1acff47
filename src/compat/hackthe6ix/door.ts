import * as z from "zod";
import { changeCheckInNotes, type NoteChanges } from "../../core/features/door/notes.ts";
import { qrPng } from "../../core/features/door/qr.ts";
import { checkIn } from "../../core/features/door/scan.ts";
import { ticketOf } from "../../core/features/door/tickets.ts";
import { type Movement, recordMovement } from "../../core/features/door/visits.ts";
import {
  registrantKnownAsUnchecked,
  registrantsKnownAsUnchecked,
} from "../../core/for-compat/hackthe6ix/people.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { found, parseInput } from "../../core/kernel/refusals.ts";
import { requireAccount } from "../../core/kernel/rights/authorize.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { HACKER } from "../../core/model/forms/definition.ts";
import { findOwn } from "../../core/model/registrations/lookup.ts";
import { requireNotWithheld } from "../../core/model/registrations/ownership.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import type { Fields } from "../framework/fields.ts";
import { asName, asTime, noteList } from "./casts.ts";
import { eitherKindOfUser } from "./objects/meetings.ts";
import { type ActionCall, action, type Route } from "./route.ts";

function dataUri(text: string): string {
  return `data:image/png;base64,${Buffer.from(qrPng(text)).toString("base64")}`;
}

/** Before the first save there is no ticket to sign, so the code only names its holder. */
export function ownCode(ctx: EventContext): string {
  requireNotWithheld(ctx, HACKER);
  const own = findOwn(ctx, HACKER);
  return dataUri(
    own
      ? ticketOf(ctx, own).text
      : JSON.stringify({ userID: requireAccount(ctx).id, userType: "User" }),
  );
}

const holderSchema = z.object({ userID: asName, userType: z.enum(["User", "ExternalUser"]) });

async function admit({ ctx, input }: ActionCall): Promise<string[]> {
  const { userID, userType } = parseInput(holderSchema, input);
  const person =
    userType === "User" ? { accountId: userID, kind: HACKER } : { registrationId: userID };
  return (await checkIn(ctx, { person })).attendee.notes;
}

/** Drawing a code takes a few milliseconds. */
const MAX_CODES = 1000;

async function codesFor({ ctx, input }: ActionCall): Promise<Fields[]> {
  const { userList } = parseInput(
    z.object({ userList: z.array(holderSchema).max(MAX_CODES) }),
    input,
  );
  const holders = await registrantsKnownAsUnchecked(
    ctx,
    userList.map(({ userID }) => userID),
  );
  return userList.map((user) => {
    const { text } = ticketOf(
      ctx,
      found(holders.get(user.userID), registrationRefusals.registration_not_found),
    );
    return { ...user, code: dataUri(text) };
  });
}

function notesRoute(name: string, change: keyof NoteChanges): Route {
  return action("POST", name, [all("door:manage")], async ({ ctx, input }) => {
    const { userID, checkInNotes } = parseInput(
      z.object({ userID: asName, checkInNotes: noteList }),
      input,
    );
    const { id } = await registrantKnownAsUnchecked(ctx, userID);
    return changeCheckInNotes(ctx, id, { [change]: checkInNotes });
  });
}

const movementSchema = z.object({ meetingID: asName, userID: asName, time: asTime.optional() });

function movementRoute(name: string, direction: Movement["direction"]): Route {
  return action("POST", name, [all("door:scan")], async ({ ctx, input }) => {
    const { meetingID, userID, time } = parseInput(movementSchema, input);
    return (
      await recordMovement(ctx, meetingID, {
        person: eitherKindOfUser(userID),
        direction,
        movedAt: time,
      })
    ).id;
  });
}

export const DOOR_ROUTES: Route[] = [
  action("GET", "checkInQR", [self("tickets:read")], ({ ctx }) => ownCode(ctx)),
  action("POST", "checkIn", [all("door:scan")], admit),
  action("POST", "multiCheckInQR", [all("tickets:read")], codesFor),
  notesRoute("addCheckInNotes", "add"),
  notesRoute("removeCheckInNotes", "remove"),
  movementRoute("recordMeetingJoin", "enter"),
  movementRoute("recordMeetingLeave", "exit"),
];
