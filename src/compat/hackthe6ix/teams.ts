import * as z from "zod";
import { createOwnTeam, joinTeam, leaveOwnTeam } from "../../core/features/teams/join.ts";
import { getOwnTeam, type Team } from "../../core/features/teams/read.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { self } from "../../core/kernel/rights/grants.ts";
import { HACKER } from "../../core/model/forms/definition.ts";
import { findOwn } from "../../core/model/registrations/lookup.ts";
import { requireOpenApplications } from "../../core/model/registrations/status.ts";
import type { Fields } from "../framework/fields.ts";
import { ownForms } from "./application.ts";
import { asName } from "./casts.ts";
import { type ActionCall, action, type Route, SUCCESS } from "./route.ts";

function showTeam({ code, members }: Team): Fields {
  return { code, memberNames: members.map(({ name }) => name) };
}

/** Joining starts a draft for someone with none. With this it is a draft of this API's form. */
function preferringOwnForm(ctx: EventContext): EventContext {
  const preferred = ownForms(ctx.event);
  const forms = [...preferred, ...ctx.event.forms.filter((form) => !preferred.includes(form))];
  return { ...ctx, event: { ...ctx.event, forms } };
}

/** The original closes teams with the applications, where the core leaves them open to the confirmed. */
function teamChange(name: string, change: (call: ActionCall) => unknown): Route {
  return action("POST", name, [self("teams:write")], (call) => {
    requireOpenApplications(call.ctx, findOwn(call.ctx, HACKER));
    return change(call);
  });
}

export const TEAM_ROUTES: Route[] = [
  teamChange("createTeam", async ({ ctx }) =>
    showTeam(await createOwnTeam(preferringOwnForm(ctx), { codeLength: 8 })),
  ),
  teamChange("joinTeam", async ({ ctx, input }) => {
    const { teamCode } = parseInput(z.object({ teamCode: asName }), input);
    return showTeam(await joinTeam(preferringOwnForm(ctx), teamCode));
  }),
  teamChange("leaveTeam", async ({ ctx }) => {
    await leaveOwnTeam(ctx);
    return SUCCESS;
  }),
  action("GET", "getTeam", [self("teams:read")], async ({ ctx }) =>
    showTeam(await getOwnTeam(ctx)),
  ),
];
