import { type SQL, sql } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import type { Action } from "../../kernel/rights/actions.ts";
import { DECISIONS } from "../../model/registrations/tables.ts";
import { scanCountsSql } from "../door/attendees.ts";
import { takesPart } from "../projects/entries.ts";
import { personalScoreSql } from "../review/scores.ts";
import { teamNameSql } from "../teams/tables.ts";
import type { JsonSchema } from "./json-schema.ts";
import { CORE, derivedId, type PhaseType } from "./phase-type.ts";

export const APPLICATION = "application";

/** Hackdesk's own data about the row of `registrations` in scope. */
export interface BuiltInOutput {
  schema: JsonSchema;
  /** Whoever lacks this right over the participant gets no such key. */
  needs: Action;
  /** JSON text, or null where there is no value yet. */
  json(ctx: EventContext): SQL;
}

const string: JsonSchema = { type: "string" };

const object = (properties: Record<string, JsonSchema>): JsonSchema => ({
  type: "object",
  properties,
  required: Object.keys(properties),
});

const BUILT_IN = {
  [APPLICATION]: {
    description: "The application. A released acceptance passes it, unless staff set a status.",
    outputs: {
      answers: {
        schema: { type: "object" },
        needs: "registrations:read",
        json: () => sql`registrations.answers`,
      },
      score: {
        schema: { type: "number", minimum: 0, maximum: 100 },
        needs: "reviews:read",
        json: ({ event }) => sql`json_quote(${personalScoreSql(event)})`,
      },
      decision: {
        schema: { type: "string", enum: [...DECISIONS], description: "Only once it is released." },
        needs: "registrations:read",
        json: () => sql`json_quote(registrations.released_decision)`,
      },
    },
  },
  teams: {
    description: "Each participant's team.",
    outputs: {
      team: {
        schema: object({ id: string, name: string, memberIds: { type: "array", items: string } }),
        needs: "teams:read",
        json: () => sql`(select json_object('id', teams.id, 'name', ${teamNameSql}, 'memberIds',
            json((select json_group_array(mate.id) from registrations as mate where mate.team_id = teams.id)))
          from teams where teams.id = registrations.team_id)`,
      },
    },
  },
  attendance: {
    description: "Whether each participant came, and their scans by checkpoint.",
    outputs: {
      attendance: {
        schema: object({ checkedIn: { type: "boolean" }, scans: { type: "object" } }),
        needs: "registrations:read",
        json: () => sql`json_object('checkedIn',
          json(iif(registrations.checked_in_at is null, 'false', 'true')), 'scans', json(${scanCountsSql}))`,
      },
    },
  },
  projects: {
    description: "The project of each participant's team.",
    outputs: {
      project: {
        schema: object({
          id: string,
          title: string,
          url: string,
          tracks: { type: "array", items: string },
        }),
        needs: "projects:read",
        json: (
          ctx,
        ) => sql`(select json_object('id', projects.id, 'title', title, 'url', url, 'tracks', json(tracks))
          from projects where projects.team_id = registrations.team_id and ${takesPart(ctx)})`,
      },
    },
  },
} satisfies Record<string, { description: string; outputs: Record<string, BuiltInOutput> }>;

export const BUILT_IN_TYPES: readonly PhaseType[] = Object.entries(BUILT_IN).map(
  ([name, { description, outputs }]) => ({
    id: derivedId("phase type", name),
    name,
    description,
    builtIn: true,
    baseUrl: null,
    requires: [],
    provides: Object.entries<BuiltInOutput>(outputs).map(([output, { schema }]) => ({
      name: output,
      scope: "participation",
      version: 1,
      endpoint: CORE,
      schema,
    })),
  }),
);

export function builtInOutput(type: string, name: string): BuiltInOutput | undefined {
  const types: Record<string, { outputs: Record<string, BuiltInOutput> }> = BUILT_IN;
  return Object.hasOwn(types, type) ? types[type]?.outputs[name] : undefined;
}
