import * as z from "zod";
import { linkCode } from "../../core/features/door/codes.ts";
import type { Identity } from "../../core/features/door/identity.ts";
import { doorRefusals } from "../../core/features/door/refusals.ts";
import { checkIn, scanAtCheckpoint } from "../../core/features/door/scan.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { type LcsRoute, reply, text } from "./route.ts";
import { DOOR } from "./user.ts";

/** The rules of a checkpoint that LCS's first scan makes. */
export const ANY_USER = { needsCheckIn: false, needsAdmission: false };

const attendSchema = z.object({ qr: text.max(1000), event: text, again: z.unknown().optional() });

export const attendEvent: LcsRoute = {
  method: "POST",
  path: "/attend-event",
  access: [all("door:scan")],
  async handle({ ctx, input }) {
    const { qr, event, again } = parseInput(attendSchema, input);
    const person: Identity = { email: qr, scanned: qr };
    const pastLimit = again === true || again === "true";
    const { scan, repeat, attendee } = await (event === DOOR
      ? checkIn(ctx, { person })
      : scanAtCheckpoint(ctx, event, { person, pastLimit, firstUse: ANY_USER }));
    if (event === DOOR && repeat && !pastLimit) throw doorRefusals.scan_limit_reached();
    const attended = { email: attendee.email, new_count: scan.count };
    return reply(attended, attended);
  },
};

export const linkQr: LcsRoute = {
  method: "POST",
  path: "/link-qr",
  access: [all("door:scan")],
  async handle({ ctx, input }) {
    const given = { ...input, email: input.link_email ?? input.email };
    const { email, qr_code } = parseInput(z.object({ email: text, qr_code: text }), given);
    await linkCode(ctx, { email }, qr_code);
    return reply("success");
  },
};
