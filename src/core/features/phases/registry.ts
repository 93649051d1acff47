import { isDeepStrictEqual } from "node:util";
import { eq, not, sql } from "drizzle-orm";
import * as z from "zod";
import { guard } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { anyRow, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { found, invalidField, parseInput } from "../../kernel/refusals.ts";
import { authorizeDeployment, requireAccount } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { BUILT_IN_TYPES } from "./built-in.ts";
import { supportedSchema } from "./json-schema.ts";
import {
  atVersion,
  CORE,
  type PhaseType,
  type phaseTypeFieldsSchema,
  phaseTypeName,
} from "./phase-type.ts";
import { phaseRefusals } from "./refusals.ts";
import { phases, phaseTypes } from "./tables.ts";

type Fields = z.output<typeof phaseTypeFieldsSchema>;

const MAX_SCHEMA_CHARACTERS = 20_000;

export type StoredType = typeof phaseTypes.$inferSelect;

export function withBuiltIns(stored: readonly StoredType[]): PhaseType[] {
  return [...BUILT_IN_TYPES, ...stored.map((type) => ({ ...type, builtIn: false }))];
}

export async function listPhaseTypes(ctx: Context): Promise<PhaseType[]> {
  requireAccount(ctx);
  return withBuiltIns(await ctx.db.select().from(phaseTypes).orderBy(phaseTypes.name));
}

/** Tokens are forwarded to a base URL, so it may not travel in the clear or hide where it leads. */
function checkBaseUrl({ isLocal }: Context, { baseUrl, provides }: Fields): void {
  if (baseUrl === null) {
    if (provides.every(({ endpoint }) => endpoint === CORE)) return;
    throw invalidField("baseUrl", "A DTO with an endpoint needs a base URL.", "required");
  }
  const url = URL.parse(baseUrl);
  const isLoopback =
    isLocal && url?.protocol === "http:" && ["127.0.0.1", "localhost"].includes(url.hostname);
  const isSecure = url?.protocol === "https:" || isLoopback;
  if (!url || !isSecure || url.username || url.password || /[?#]/.test(baseUrl)) {
    throw invalidField("baseUrl", "Must be an https URL with no credentials, query or fragment.");
  }
}

const dtoList = z
  .array(
    z.object({
      name: z.string(),
      scope: z.string(),
      version: z.number(),
      schema: supportedSchema.refine(
        (schema) => JSON.stringify(schema).length <= MAX_SCHEMA_CHARACTERS,
        `A schema may be at most ${MAX_SCHEMA_CHARACTERS} characters long.`,
      ),
    }),
  )
  .refine(
    (dtos) =>
      new Set(dtos.map(({ name, scope, version }) => `${name} ${scope} ${version}`)).size ===
      dtos.length,
    "A name may come only once in a version.",
  );

function requireRegistered(name: string): void {
  if (BUILT_IN_TYPES.some((type) => type.name === name)) throw phaseRefusals.phase_type_built_in();
}

/** In sets, so that the order of the DTOs and of their keys plays no part in a comparison. */
const contractAt = ({ provides, requires }: Fields, version: number): unknown => [
  new Set(atVersion(provides, version)),
  new Set(atVersion(requires, version)),
];

/** Registers a type or replaces it. A version that some phase is pinned to cannot change. */
export async function savePhaseType(
  ctx: Context,
  name: string,
  fields: Fields,
): Promise<PhaseType> {
  authorizeDeployment(ctx, all("phases:manage"));
  requireRegistered(name);
  parseInput(z.object({ name: phaseTypeName, provides: dtoList, requires: dtoList }), {
    name,
    ...fields,
  });
  checkBaseUrl(ctx, fields);
  const { db } = ctx;
  const isIt = eq(phaseTypes.name, name);
  const [[before], inUse] = await db.batch([
    db.select().from(phaseTypes).where(isIt),
    db.selectDistinct({ version: phases.version }).from(phases).where(eq(phases.type, name)),
  ]);
  const pinned = inUse.map(({ version }) => version);
  const broken =
    before &&
    pinned.find(
      (version) => !isDeepStrictEqual(contractAt(before, version), contractAt(fields, version)),
    );
  if (broken) {
    const message = `A phase uses version ${broken}, so its DTOs cannot change. Add a later version.`;
    throw phaseRefusals.phase_type_in_use({ message });
  }

  const changed = phaseRefusals.phases_changed();
  const [, , [saved]] = await db.batch([
    guard(
      sql`(select revision from ${phaseTypes} where ${isIt}) is ${before?.revision ?? null}`,
      changed,
    ),
    guard(not(anyRow(phases, eq(phases.type, name), not(inList(phases.version, pinned)))), changed),
    db
      .insert(phaseTypes)
      .values({ ...fields, id: newId(ctx.now), name })
      .onConflictDoUpdate({
        target: phaseTypes.name,
        set: { ...fields, revision: sql`revision + 1` },
      })
      .returning(),
    auditStep(ctx, "phase-type.saved", { target: name, details: { baseUrl: fields.baseUrl } }),
  ]);
  return { ...found(saved, phaseRefusals.phase_type_not_found), builtIn: false };
}

export async function deletePhaseType(ctx: Context, name: string): Promise<void> {
  authorizeDeployment(ctx, all("phases:manage"));
  requireRegistered(name);
  await ctx.db.batch([
    guard(anyRow(phaseTypes, eq(phaseTypes.name, name)), phaseRefusals.phase_type_not_found()),
    guard(not(anyRow(phases, eq(phases.type, name))), phaseRefusals.phase_type_in_use()),
    ctx.db.delete(phaseTypes).where(eq(phaseTypes.name, name)),
    auditStep(ctx, "phase-type.deleted", { target: name }),
  ]);
}
