import { type Schema, Validator } from "@cfworker/json-schema";
import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, inList, insertSelect } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type FieldError, invalidField, invalidFields } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { withoutNotes } from "./json-schema.ts";
import { isApplicant } from "./membership.ts";
import { CORE, PASS_STATUSES, type Scope } from "./phase-type.ts";
import { loadPlanUnchecked, type Phase, phaseIn, planUnchangedStep } from "./plan.ts";
import { participations, phases } from "./tables.ts";

const MAX_DATA_CHARACTERS = 16_000;

const data = z
  .record(z.string(), z.unknown())
  .refine(
    (value) => JSON.stringify(value).length <= MAX_DATA_CHARACTERS,
    `At most ${MAX_DATA_CHARACTERS} characters of JSON.`,
  );

/** A part that is given replaces the stored one. */
export const dataPartsSchema = z
  .strictObject({ restrictedData: data.describe("For staff alone."), readableData: data })
  .partial();

export const participationChangeSchema = dataPartsSchema.extend({
  registrationId: idSchema,
  passStatus: z.enum(PASS_STATUSES).optional(),
});

type DataParts = z.output<typeof dataPartsSchema>;

/** Checks each key that is one of the phase's core DTOs against its schema. Other keys are free. */
function checkerFor(
  phase: Phase,
  scope: Scope,
): (parts: DataParts, prefix: string) => FieldError[] {
  const validators = phase.provides
    .filter(
      (output) => output.scope === scope && output.endpoint === CORE && !phase.definition.builtIn,
    )
    .map(({ name, schema }) => ({
      name,
      validator: new Validator(withoutNotes(schema) as Schema, "2020-12"),
    }));
  return (parts, prefix) =>
    (["restrictedData", "readableData"] as const).flatMap((part) =>
      validators.flatMap(({ name, validator }) => {
        const value = parts[part]?.[name];
        const fault = value === undefined ? undefined : validator.validate(value).errors.at(-1);
        if (!fault) return [];
        const within = fault.instanceLocation.slice(1).replaceAll("/", ".");
        return [
          {
            field: `${prefix}${part}.${name}${within}`,
            code: "schema_mismatch",
            message: fault.error,
          },
        ];
      }),
    );
}

/** Writing for someone who has not passed the previous phase adds them to this one. */
export async function recordParticipations(
  ctx: EventContext,
  phaseId: string,
  changes: readonly z.output<typeof participationChangeSchema>[],
  { dryRun }: { dryRun: boolean },
): Promise<{ changed: number }> {
  authorize(ctx, all("phases:manage"));
  const plan = await loadPlanUnchecked(ctx);
  const check = checkerFor(phaseIn(plan, phaseId), "participation");
  const errors = changes.flatMap((each, index) => check(each, `items.${index}.`));
  if (errors.length > 0) throw invalidFields(errors);
  const ids = changes.map(({ registrationId }) => registrationId);
  if (new Set(ids).size < ids.length) throw invalidField("items", "Name each registration once.");

  const known = sql`(select count(*) from ${registrations}
    where ${allOf(inList(registrations.id, ids), isApplicant(ctx.event))})`;
  const kept = (key: string, column: string, otherwise: string): SQL =>
    sql`coalesce(change.value ->> ${key}, (select ${sql.raw(column)} from participations as old
      where old.registration_id = change.value ->> 'registrationId' and old.phase_id = ${phaseId}), ${sql.raw(otherwise)})`;
  await ctx.db.batch([
    planUnchangedStep(ctx, plan),
    guard(sql`${known} = ${ids.length}`, registrationRefusals.registration_not_found()),
    !dryRun && [
      insertSelect(
        participations,
        {
          phaseId,
          registrationId: sql`change.value ->> 'registrationId'`,
          passStatus: kept("passStatus", "pass_status", "null"),
          restrictedData: kept("restrictedData", "restricted_data", "'{}'"),
          readableData: kept("readableData", "readable_data", "'{}'"),
        },
        sql`from json_each(${JSON.stringify(changes)}) as change where true
          on conflict do update set pass_status = excluded.pass_status,
            restricted_data = excluded.restricted_data, readable_data = excluded.readable_data`,
      ),
      auditStep(ctx, "participations.recorded", {
        target: phaseId,
        details: { count: ids.length },
      }),
    ],
  ]);
  return { changed: ids.length };
}

export async function recordPhaseData(
  ctx: EventContext,
  phaseId: string,
  parts: DataParts,
): Promise<void> {
  authorize(ctx, all("phases:manage"));
  const plan = await loadPlanUnchecked(ctx);
  const errors = checkerFor(phaseIn(plan, phaseId), "phase")(parts, "");
  if (errors.length > 0) throw invalidFields(errors);
  await ctx.db.batch([
    planUnchangedStep(ctx, plan),
    Object.keys(parts).length > 0 && ctx.db.update(phases).set(parts).where(eq(phases.id, phaseId)),
    auditStep(ctx, "phases.recorded", { target: phaseId }),
  ]);
}
