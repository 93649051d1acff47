import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import type { Runtime } from "../../../platform/runtime.ts";
import { signedTokenKind } from "../../../platform/signed-tokens.ts";
import { allOf } from "../../../platform/sql.ts";
import { MINUTE } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { Refusal, refusals } from "../../kernel/refusals.ts";
import {
  type Access,
  authorize,
  can,
  requireAccount,
  rolesAt,
} from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import {
  loadEventContextAs,
  loadNamedEventContext,
  type Visitor,
} from "../../model/context/load.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { holderOf, holderSchema, identifyHolder } from "../../model/identify/holder.ts";
import { findOwn } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { isInPhase, passStatusSql } from "./membership.ts";
import { connectionsInto, describeInputs, type Inputs, isFromCore } from "./participations.ts";
import type { Data, PassStatus } from "./phase-type.ts";
import { loadPlanUnchecked, type Phase, type Pipeline, phaseIn } from "./plan.ts";
import { phaseRefusals } from "./refusals.ts";
import { phases } from "./tables.ts";

const PHASE_TOKEN_PREFIX = "hdp_";
const PHASE_TOKEN_LASTS = 5 * MINUTE;

/** It names its holder's session, so it stops working when that ends or they lose their role. */
const phaseTokens = signedTokenKind(
  "phase",
  z.object({ holder: holderSchema, phaseId: z.string() }),
);

interface PhaseRequest {
  phaseId: string;
  access: Access;
  /** Only a request that changes nothing may come with a phase token. */
  isRead: boolean;
}

/** The context at the phase's event, in one round trip. */
export async function loadPhaseContext(
  runtime: Runtime,
  visitor: Visitor,
  { phaseId, access, isRead }: PhaseRequest,
): Promise<EventContext> {
  const event = {
    id: sql`(select ${phases.eventId} from ${phases} where ${eq(phases.id, phaseId)})`,
  };
  const { credential, ...client } = visitor;
  try {
    if (!credential?.startsWith(PHASE_TOKEN_PREFIX)) {
      return await loadNamedEventContext(runtime, visitor, event, access);
    }
    const claims = await phaseTokens.verify(runtime, credential.slice(PHASE_TOKEN_PREFIX.length));
    if (typeof claims === "string")
      throw claims === "expired" ? refusals.token_expired() : refusals.invalid_token();
    if (claims.phaseId !== phaseId || !isRead) throw phaseRefusals.outside_token_scope();
    return await loadEventContextAs(runtime, client, identifyHolder(runtime, claims.holder), event);
  } catch (error) {
    throw error instanceof Refusal && error.code === "event_not_found"
      ? phaseRefusals.phase_not_found()
      : error;
  }
}

export interface PhaseCaller {
  accountId: string;
  /** Their roles at the event, such as `organizer`. */
  eventRoles: string[];
  roles: ("manager" | "reader" | "participant")[];
  /** Theirs, if they are a participant. */
  registrationId: string | null;
}

/** Refuses someone who has no part in the phase. */
async function loadPhaseCaller(
  ctx: EventContext,
  phaseId: string,
): Promise<{ plan: Pipeline; phase: Phase; caller: PhaseCaller }> {
  authorize(ctx, self("phases:read"));
  const plan = await loadPlanUnchecked(ctx);
  const phase = phaseIn(plan, phaseId);
  const own = findOwn(ctx, HACKER);
  const [taking] = own
    ? await ctx.db
        .select({ id: registrations.id })
        .from(registrations)
        .where(allOf(eq(registrations.id, own.id), isInPhase(plan, phase, "participant")))
    : [];
  const roles: PhaseCaller["roles"] = [];
  if (can(ctx, all("phases:manage"))) roles.push("manager");
  if (can(ctx, all("phases:read"))) roles.push("reader");
  if (taking) roles.push("participant");
  if (roles.length === 0) throw phaseRefusals.not_in_phase();

  const held = "roles" in ctx.caller ? rolesAt(ctx.caller.roles, ctx.event) : [];
  const eventRoles = [...new Set(held.map(({ role }) => role))];
  return {
    plan,
    phase,
    caller: {
      accountId: requireAccount(ctx).id,
      eventRoles,
      roles,
      registrationId: taking?.id ?? null,
    },
  };
}

/** What a provider asks with a token that was forwarded to it. */
export async function describeCaller(ctx: EventContext, phaseId: string): Promise<PhaseCaller> {
  return (await loadPhaseCaller(ctx, phaseId)).caller;
}

export async function issuePhaseToken(
  ctx: EventContext,
  phaseId: string,
): Promise<{ token: string; expiresAt: number }> {
  await loadPhaseCaller(ctx, phaseId);
  const expiresAt = ctx.now + PHASE_TOKEN_LASTS;
  const signed = await phaseTokens.sign(ctx, { holder: holderOf(ctx), phaseId }, expiresAt);
  return { token: PHASE_TOKEN_PREFIX + signed, expiresAt };
}

export interface PhaseData extends Inputs {
  restrictedData?: Data;
  readableData: Data;
  prevData: Data;
}

/** The data that belongs to the phase as a whole, and its inputs of that scope. */
export async function readPhaseData(ctx: EventContext, phaseId: string): Promise<PhaseData> {
  const { plan, phase, caller } = await loadPhaseCaller(ctx, phaseId);
  const isStaff = caller.roles.includes("reader");
  const connections = connectionsInto(plan, phase, "phase");
  const prevData = connections.filter(isFromCore).flatMap(({ from, output, input }) => {
    const value =
      from.readableData[output.name] ?? (isStaff ? from.restrictedData[output.name] : undefined);
    return value === undefined ? [] : [[input.name, value]];
  });
  return {
    ...describeInputs(connections),
    ...(isStaff && { restrictedData: phase.restrictedData }),
    readableData: phase.readableData,
    prevData: Object.fromEntries(prevData),
  };
}

/** The phases that the caller knows they are in, in order. */
export async function ownPhases(
  ctx: EventContext,
): Promise<(Phase & { passStatus: PassStatus })[]> {
  authorize(ctx, self("phases:read"));
  const own = findOwn(ctx, HACKER);
  if (!own) return [];
  const plan = await loadPlanUnchecked(ctx);
  const standings = await ctx.db.batch(
    plan.phases.map((phase) =>
      ctx.db
        .select({ passStatus: passStatusSql(phase, "participant") })
        .from(registrations)
        .where(allOf(eq(registrations.id, own.id), isInPhase(plan, phase, "participant"))),
    ),
  );
  return plan.phases.flatMap(
    (phase, index) => standings[index]?.map((row) => ({ ...phase, ...row })) ?? [],
  );
}
