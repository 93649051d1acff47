import { z } from "zod";
import type { Access } from "../../core/access/authorize.ts";
import { self } from "../../core/access/grants.ts";
import type { EventContext } from "../../core/context.ts";
import { parseInput } from "../../core/refusals.ts";
import { createOwnTeam, joinTeam, leaveOwnTeam } from "../../core/teams/join.ts";
import { getOwnTeam, type Team } from "../../core/teams/read.ts";
import type { Fields } from "../framework/fields.ts";
import { ownForms } from "./application.ts";
import { asName } from "./casts.ts";
import { action, type Route, SUCCESS } from "./route.ts";

function showTeam({ code, members }: Team): Fields {
  return { code, memberNames: members.map(({ name }) => name) };
}

/** Joining starts a draft for someone with none. With this it is a draft of this API's form. */
function preferringOwnForm(ctx: EventContext): EventContext {
  const preferred = ownForms(ctx.event);
  const forms = [...preferred, ...ctx.event.forms.filter((form) => !preferred.includes(form))];
  return { ...ctx, event: { ...ctx.event, forms } };
}

const access: Access = [self("teams:write")];

export const TEAM_ROUTES: Route[] = [
  action("POST", "createTeam", access, async ({ ctx }) =>
    showTeam(await createOwnTeam(preferringOwnForm(ctx), { codeLength: 8 })),
  ),
  action("POST", "joinTeam", access, async ({ ctx, input }) => {
    const { teamCode } = parseInput(z.object({ teamCode: asName }), input);
    return showTeam(await joinTeam(preferringOwnForm(ctx), teamCode));
  }),
  action("POST", "leaveTeam", access, async ({ ctx }) => {
    await leaveOwnTeam(ctx);
    return SUCCESS;
  }),
  action("GET", "getTeam", [self("teams:read")], async ({ ctx }) =>
    showTeam(await getOwnTeam(ctx)),
  ),
];
