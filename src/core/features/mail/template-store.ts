import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { found } from "../../kernel/refusals.ts";
import { freshVersion, NOT_STORED, nextVersionSql } from "../../kernel/versions.ts";
import type { Read } from "../../model/registrations/lookup.ts";
import { mailRefusals } from "./refusals.ts";
import { DEPLOYMENT, mailTemplates } from "./tables.ts";
import { type BuiltInTemplate, TEMPLATES, type Template } from "./templates.ts";

type StoredTemplate = typeof mailTemplates.$inferSelect;

export interface ResolvedTemplate {
  name: string;
  source: "builtIn" | "deployment" | "event";
  carriesLink: boolean;
  content: Template;
  /** Of the wording that this scope has stored itself. */
  version: number;
}

export function builtInTemplate(name: string): BuiltInTemplate | undefined {
  return Object.hasOwn(TEMPLATES, name) ? TEMPLATES[name as keyof typeof TEMPLATES] : undefined;
}

export function theTemplate(eventId: string | undefined, name: string): SQL {
  return allOf(eq(mailTemplates.scope, eventId ?? DEPLOYMENT), eq(mailTemplates.name, name));
}

/** What the events and the deployment have stored: under these names, or under any. */
export function selectTemplates(
  { db }: Runtime,
  eventIds: readonly string[],
  names?: readonly string[],
): Read<StoredTemplate> {
  const inScope = inList(mailTemplates.scope, [DEPLOYMENT, ...eventIds]);
  return db
    .select()
    .from(mailTemplates)
    .where(allOf(inScope, names && inList(mailTemplates.name, names)));
}

/** The event's own wording, or else the deployment's, or else the built-in one. */
export function resolveTemplate(
  stored: readonly StoredTemplate[],
  eventId: string | null | undefined,
  name: string,
): ResolvedTemplate | undefined {
  const inScope = (wanted: string): StoredTemplate | undefined =>
    stored.find((row) => row.scope === wanted && row.name === name);
  const builtIn = builtInTemplate(name);
  const wordings = [
    ["event", eventId ? inScope(eventId)?.content : undefined],
    ["deployment", inScope(DEPLOYMENT)?.content],
    ["builtIn", builtIn],
  ] as const;
  const [source, content] = wordings.find(([, wording]) => wording) ?? [];
  const version = inScope(eventId ?? DEPLOYMENT)?.version ?? NOT_STORED;
  const carriesLink = builtIn?.carriesLink ?? false;
  return source && content && { name, source, content, carriesLink, version };
}

/** One round trip. */
export async function loadTemplateUnchecked(
  ctx: Runtime & { event?: { id: string } },
  name: string,
): Promise<ResolvedTemplate> {
  const stored = await selectTemplates(ctx, ctx.event ? [ctx.event.id] : [], [name]);
  return found(resolveTemplate(stored, ctx.event?.id, name), mailRefusals.template_not_found);
}

/** The steps that create or replace templates. */
export function storeTemplatesStep(
  { db, now }: Runtime,
  eventId: string | undefined,
  templates: Readonly<Record<string, Template>>,
): Step {
  return Object.entries(templates).map(([name, content]) =>
    db
      .insert(mailTemplates)
      .values({ scope: eventId ?? DEPLOYMENT, name, content, version: freshVersion({ now }) })
      .onConflictDoUpdate({
        target: [mailTemplates.scope, mailTemplates.name],
        set: { content: sql`excluded.content`, version: nextVersionSql(mailTemplates) },
      }),
  );
}

/** Stores those of the templates that the event does not have yet. */
export function addTemplatesStep(
  { db, now }: Runtime,
  scope: string,
  templates: Readonly<Record<string, Template>>,
): Step {
  return Object.entries(templates).map(([name, content]) =>
    db
      .insert(mailTemplates)
      .values({ scope, name, content, version: freshVersion({ now }) })
      .onConflictDoNothing(),
  );
}
