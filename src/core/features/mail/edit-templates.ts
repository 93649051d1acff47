import { sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import { atEvent, type Context } from "../../kernel/context.ts";
import { found, invalidField } from "../../kernel/refusals.ts";
import { authorize, authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { versionMustBeStep } from "../../kernel/versions.ts";
import type { Event } from "../../model/events/event.ts";
import { loadRegistrantUnchecked } from "../../model/registrations/lookup.ts";
import type { Tags } from "./liquid.ts";
import { liquidFault } from "./liquid-faults.ts";
import { mergeTags } from "./merge-tags.ts";
import { mailRefusals } from "./refusals.ts";
import { customTagsOf, type Rendered, renderMail, renderMarked } from "./render.ts";
import { DEPLOYMENT, mailTemplates } from "./tables.ts";
import * as store from "./template-store.ts";
import { TEMPLATES, type Template } from "./templates.ts";

/** At an event, its mail. With none, the deployment's, which needs a deployment-wide role. */
export type MailScope = Context & { event?: Event };

export interface TemplateView extends store.ResolvedTemplate {
  customTags: string[];
}

const MAX_TEMPLATES = 100;

function view(template: store.ResolvedTemplate): TemplateView {
  return { ...template, customTags: customTagsOf(template.content) };
}

export async function listTemplates(ctx: MailScope): Promise<TemplateView[]> {
  authorize(ctx, all("mail:send"));
  const stored = await store.selectTemplates(ctx, ctx.event ? [ctx.event.id] : []);
  const names = new Set([...Object.keys(TEMPLATES), ...stored.map(({ name }) => name)]);
  return [...names]
    .flatMap((name) => store.resolveTemplate(stored, ctx.event?.id, name) ?? [])
    .map(view);
}

export async function getTemplate(ctx: MailScope, name: string): Promise<TemplateView> {
  authorize(ctx, all("mail:send"));
  return view(await store.loadTemplateUnchecked(ctx, name));
}

function authorizeEdit(ctx: MailScope, name: string): void {
  authorize(ctx, all("mail:send"));
  // Whoever words a mail could send its link to a site of their own, and so take any account.
  if (store.builtInTemplate(name)?.carriesLink) authorizeDeployment(ctx, all("accounts:manage"));
}

/** Each part has been checked alone, but together they can still pass a limit. */
export function renderOrRefuse(field: string, render: () => Rendered): Rendered {
  try {
    return render();
  } catch (error) {
    throw invalidField(field, liquidFault(error));
  }
}

function exampleLink({ settings }: Context): string {
  return `${settings.PUBLIC_URL}/links/example`;
}

export async function saveTemplate(
  ctx: MailScope,
  name: string,
  { version, ...content }: Template & { version?: number | undefined },
): Promise<TemplateView> {
  authorizeEdit(ctx, name);
  const carriesLink = store.builtInTemplate(name)?.carriesLink ?? false;
  const link = exampleLink(ctx);
  const sample = renderOrRefuse("body", () =>
    renderMarked(content, ctx.settings.PUBLIC_URL, { link }),
  );
  if (carriesLink && !(sample.text.includes(link) && sample.html.includes(link))) {
    const field = sample.text.includes(link) ? "html" : "body";
    throw invalidField(field, "This mail is useless without its link. Use {{ link }}.");
  }

  const scope = ctx.event?.id ?? DEPLOYMENT;
  const [, , stored] = await ctx.db.batch([
    versionMustBeStep(mailTemplates, store.theTemplate(ctx.event?.id, name), version),
    store.storeTemplatesStep(ctx, ctx.event?.id, { [name]: content }),
    store.selectTemplates(ctx, [scope], [name]),
    guard(
      sql`(select count(*) from ${mailTemplates} where scope = ${scope}) <= ${MAX_TEMPLATES}`,
      invalidField("name", `There may be at most ${MAX_TEMPLATES} templates.`),
    ),
    auditStep(ctx, "mail-template.saved", { target: name }),
  ]);
  return view(
    found(store.resolveTemplate(stored, ctx.event?.id, name), mailRefusals.template_not_found),
  );
}

export function deleteTemplateStep(ctx: MailScope, name: string, version?: number): Step {
  authorizeEdit(ctx, name);
  const stored = store.theTemplate(ctx.event?.id, name);
  return [
    guard(anyRow(mailTemplates, stored), mailRefusals.template_not_found()),
    versionMustBeStep(mailTemplates, stored, version),
    ctx.db.delete(mailTemplates).where(stored),
    auditStep(ctx, "mail-template.deleted", { target: name }),
  ];
}

interface PreviewRequest {
  /** Wording that has not been saved. */
  draft?: Template | undefined;
  /** Whose mail to show. Without it, every tag is marked. */
  registrationId?: string | undefined;
  tags?: Tags | undefined;
}

export async function previewTemplate(
  ctx: MailScope,
  name: string,
  { draft, registrationId, tags }: PreviewRequest,
): Promise<Rendered> {
  authorize(ctx, all("mail:send"));
  const content = draft ?? (await store.loadTemplateUnchecked(ctx, name)).content;
  const { event, settings } = ctx;
  if (!registrationId || !event) {
    return renderOrRefuse("tags", () => renderMarked(content, settings.PUBLIC_URL, tags));
  }
  authorize(ctx, all("registrations:read"));
  const registrant = await loadRegistrantUnchecked(atEvent(ctx, event), registrationId);
  const addressee = { email: registrant.email, names: registrant.answers, deadlines: registrant };
  const standard = { ...mergeTags(ctx, event, addressee), link: exampleLink(ctx) };
  return renderOrRefuse("tags", () => renderMail(content, standard, tags));
}
