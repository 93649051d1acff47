import * as z from "zod";
import {
  type Arrangement,
  arrangeTeam,
  disbandTeams,
  type TeamRecord,
  teamRecords,
} from "../../../core/for-compat/hackthe6ix/team-records.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import { idSchema } from "../../../platform/ids.ts";
import { byColumn, type Changes, column, type Properties } from "../documents.ts";
import { writeDenied } from "../errors.ts";
import { HIDDEN_ID, idOf, type ObjectType } from "./object-type.ts";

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
