import { asc, eq, gt, type SQL, sql } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, inList, parsedJson } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { shownAnswers } from "../../model/forms/asked.ts";
import { type Answers, HACKER } from "../../model/forms/definition.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { findOwn, registrantColumns } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { builtInOutput } from "./built-in.ts";
import { type Connection, connectionsOf } from "./graph.ts";
import { withoutNotes } from "./json-schema.ts";
import { isInPhase, mixedId, ofParticipation, passStatusSql, type Viewer } from "./membership.ts";
import type { Data, PassStatus } from "./phase-type.ts";
import { CORE, type Scope } from "./phase-type.ts";
import { loadPlanUnchecked, type Phase, type Pipeline, phaseIn } from "./plan.ts";
import { phaseRefusals } from "./refusals.ts";

/** An input that the phase's client must fetch from the service that provides it. */
interface Resolution {
  input: string;
  output: string;
  phaseId: string;
  baseUrl: string;
  endpoint: string;
  schema: Data;
}

export interface Participation {
  id: string;
  phaseId: string;
  registrationId: string;
  /** For those who may read the registration. */
  person?: { accountId: string; email: string; answers: Answers };
  passStatus: PassStatus;
  restrictedData?: Data;
  readableData: Data;
  /** By the name of the input. */
  prevData: Data;
}

export interface Inputs {
  requiresResolution: Resolution[];
  /** The provider's name for each input. */
  sources: Record<string, string>;
}

export function connectionsInto(plan: Pipeline, phase: Phase, scope: Scope): Connection[] {
  return connectionsOf(plan, scope).filter(({ to }) => to === phase);
}

export const isFromCore = ({ output }: Connection): boolean => output.endpoint === CORE;

export function describeInputs(connections: readonly Connection[]): Inputs {
  return {
    sources: Object.fromEntries(connections.map(({ input, output }) => [input.name, output.name])),
    requiresResolution: connections
      .filter((connection) => !isFromCore(connection))
      .map(({ from, output, input }) => ({
        input: input.name,
        output: output.name,
        phaseId: from.id,
        baseUrl: from.definition.baseUrl ?? "",
        endpoint: output.endpoint,
        schema: withoutNotes(output.schema),
      })),
  };
}

const mayRead = (ctx: EventContext, viewer: Viewer, action: Parameters<typeof all>[0]): boolean =>
  can(ctx, viewer === "staff" ? all(action) : self(action));

function valueSql(ctx: EventContext, { from, output }: Connection, viewer: Viewer): SQL {
  const builtIn = builtInOutput(from.type, output.name);
  if (builtIn) {
    // An organiser who also applied has the right, but is shown only what any applicant is.
    const isHidden = viewer === "participant" && builtIn.needs === "reviews:read";
    return !isHidden && mayRead(ctx, viewer, builtIn.needs) ? builtIn.json(ctx) : sql`null`;
  }
  const within = (part: string): string => `${part} -> '$.${output.name}'`;
  const readable = within("readable_data");
  return ofParticipation(
    from,
    viewer === "staff" ? `coalesce(${readable}, ${within("restricted_data")})` : readable,
  );
}

async function select(
  ctx: EventContext,
  phaseId: string,
  { viewer, where, limit }: { viewer: Viewer; where: SQL; limit: number },
): Promise<Inputs & { items: Participation[] }> {
  const plan = await loadPlanUnchecked(ctx);
  const phase = phaseIn(plan, phaseId);
  const connections = connectionsInto(plan, phase, "participation");
  const local = connections.filter(isFromCore);
  const part = (column: string): SQL<Data> =>
    parsedJson(sql`coalesce(${ofParticipation(phase, column)}, '{}')`);
  const { id, accountId, email, form, answers } = registrantColumns;
  const rows = await ctx.db
    .select({
      registrant: { id, accountId, email, form, answers },
      passStatus: sql<PassStatus>`${passStatusSql(phase, viewer)}`,
      restrictedData: part("restricted_data"),
      readableData: part("readable_data"),
      values: Object.fromEntries(
        local.map((connection, index) => [
          connection.input.name,
          parsedJson<unknown>(valueSql(ctx, connection, viewer).inlineParams()).as(
            `input_${index}`,
          ),
        ]),
      ),
    })
    .from(registrations)
    .where(allOf(where, isInPhase(plan, phase, viewer)))
    .orderBy(asc(registrations.id))
    .limit(limit);

  const seesPerson = mayRead(ctx, viewer, "registrations:read");
  const items = rows.map(({ registrant, values, restrictedData, ...rest }): Participation => {
    const readable = shownAnswers(
      ctx,
      formByKey(ctx.event, registrant.form),
      viewer === "staff" ? "staff" : "applicant",
      registrant.answers,
    );
    const prevData = local.flatMap(({ from, input, output }) => {
      const value = values?.[input.name] ?? undefined;
      const isAnswers = from.definition.builtIn && output.name === "answers";
      return value === undefined ? [] : [[input.name, isAnswers ? readable : value]];
    });
    return {
      ...rest,
      id: mixedId(registrant.id, phase.id),
      phaseId: phase.id,
      registrationId: registrant.id,
      ...(seesPerson && {
        person: { accountId: registrant.accountId, email: registrant.email, answers: readable },
      }),
      ...(viewer === "staff" && { restrictedData }),
      prevData: Object.fromEntries(prevData),
    };
  });
  return { ...describeInputs(connections), items };
}

/** Two round trips a page, however many take part. */
export async function listParticipations(
  ctx: EventContext,
  phaseId: string,
  query: PageRequest & { registrationIds?: readonly string[] | undefined },
): Promise<Page<Participation> & Inputs> {
  authorize(ctx, all("phases:read"));
  const where = allOf(
    gt(registrations.id, readCursor(query, idSchema) ?? ""),
    query.registrationIds && inList(registrations.id, query.registrationIds),
  );
  const { items, ...inputs } = await select(ctx, phaseId, {
    viewer: "staff",
    where,
    limit: query.limit + 1,
  });
  return { ...inputs, ...toPage(items, query, ({ registrationId }) => registrationId) };
}

/** Anyone's for staff; with no id, or with their own, the caller's as a participant may see it. */
export async function getParticipation(
  ctx: EventContext,
  phaseId: string,
  registrationId?: string,
): Promise<{ participation: Participation } & Inputs> {
  const ownId = findOwn(ctx, HACKER)?.id;
  const isOwn =
    registrationId === undefined || (registrationId === ownId && can(ctx, self("phases:read")));
  authorize(ctx, isOwn ? self("phases:read") : all("phases:read"));
  const where = eq(registrations.id, registrationId ?? ownId ?? "");
  const { items, ...inputs } = await select(ctx, phaseId, {
    viewer: isOwn ? "participant" : "staff",
    where,
    limit: 1,
  });
  return { ...inputs, participation: found(items[0], phaseRefusals.participation_not_found) };
}

/** Ids that are not of this phase's participants, or are not the caller's to know, are left out. */
export async function mapParticipationIds(
  ctx: EventContext,
  phaseId: string,
  ids: readonly string[],
): Promise<{ id: string; registrationId: string }[]> {
  authorize(ctx, self("phases:read"));
  const plan = await loadPlanUnchecked(ctx);
  const phase = phaseIn(plan, phaseId);
  const isStaff = can(ctx, all("phases:read"));
  const rows = await ctx.db
    .select({ registrationId: registrations.id })
    .from(registrations)
    .where(
      allOf(
        inList(
          registrations.id,
          ids.map((id) => mixedId(id, phase.id)),
        ),
        isStaff ? undefined : eq(registrations.id, findOwn(ctx, HACKER)?.id ?? ""),
        isInPhase(plan, phase, isStaff ? "staff" : "participant"),
      ),
    );
  return rows.map(({ registrationId }) => ({
    id: mixedId(registrationId, phase.id),
    registrationId,
  }));
}
