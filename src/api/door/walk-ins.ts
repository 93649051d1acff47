import * as z from "zod";
import { attendeeSchema } from "../../core/features/door/attendees.ts";
import * as walkIns from "../../core/features/door/walk-ins.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { emailAddress } from "../../platform/text.ts";
import { route } from "../framework/route.ts";

const newcomer = z.strictObject({
  email: emailAddress,
  form: shortName.optional().describe("The default is the first form of the kind."),
  answers: z.record(z.string(), z.unknown()).optional(),
  guardianConsented: z.boolean().optional().describe("Records a consent given on paper."),
  incomplete: z.boolean().optional().describe("Skips the form's submit rules."),
});

export const createGuest = route({
  method: "POST",
  path: "/api/v1/events/{event}/guests",
  summary: "Register a guest",
  description: "A guest takes no seat, and can be checked in like anyone else.",
  access: [all("door:manage")],
  body: newcomer.extend({ kind: shortName.default("guest"), checkIn: z.boolean().default(false) }),
  status: 201,
  reply: attendeeSchema,
  handle: ({ ctx, body }) => walkIns.admitNewcomer(ctx, body),
});

export const admitWalkIn = route({
  method: "POST",
  path: "/api/v1/events/{event}/walk-ins",
  summary: "Register a hacker at the door, give them a seat and check them in",
  description: "No deadline applies, but a seat must be free.",
  access: [all("door:manage")],
  body: newcomer.extend({ checkIn: z.boolean().default(true) }),
  status: 201,
  reply: attendeeSchema,
  handle: ({ ctx, body }) => walkIns.admitNewcomer(ctx, body),
});

export const admitAttendee = route({
  method: "POST",
  path: "/api/v1/events/{event}/attendees/{registration}/admit",
  summary: "Admit someone who is registered but has no place",
  description: "A hacker needs a free seat.",
  access: [all("door:manage")],
  body: z.strictObject({ checkIn: z.boolean().default(true) }),
  reply: attendeeSchema,
  handle: ({ ctx, params, body }) => walkIns.admitAttendee(ctx, params.registration, body),
});
