import { inArray, isNotNull, isNull, or, sql } from "drizzle-orm";
import { rootError } from "../../../platform/errors.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, inList, parsedJson } from "../../../platform/sql.ts";
import type { Message } from "../../../services/mail/message.ts";
import { linkUrl } from "../../kernel/links/links.ts";
import type { Job } from "../../kernel/outbox/kinds.ts";
import { PermanentFailure, Skipped } from "../../kernel/outbox/outcomes.ts";
import { isErasedAddress } from "../../model/addresses/erased.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import type { Answers } from "../../model/forms/definition.ts";
import type { MailOrder } from "../../model/notify/mail.ts";
import { type Registrant, selectRegistrants } from "../../model/registrations/lookup.ts";
import { eventsCameTo } from "../../model/registrations/ownership.ts";
import { statusOf } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { confirmationToken } from "../applying/confirmation.ts";
import type { Tags } from "./liquid.ts";
import { mergeTags } from "./merge-tags.ts";
import { unsubscribeLinks } from "./opt-outs.ts";
import { HELD_FOR } from "./rationing.ts";
import { renderMail, renderMarked } from "./render.ts";
import { DEPLOYMENT, mailOptOuts, mailSends } from "./tables.ts";
import { builtInTemplate, resolveTemplate, selectTemplates } from "./template-store.ts";
import { DECISION_NOTICES, type Template } from "./templates.ts";

/** What the database says about one job at the moment of sending. */
interface MailData {
  to: string | undefined;
  event: EventRow | undefined;
  registrant: Registrant | undefined;
  profile: Answers | undefined;
  template: Template | undefined;
  sendersTags: Tags | undefined;
  hasOptedOut: boolean;
}

/** One round trip for a whole claim. */
async function loadMailData(
  runtime: Runtime,
  claimed: readonly Job<MailOrder>[],
): Promise<(job: Job<MailOrder>) => MailData> {
  const { db } = runtime;
  const each = (pick: (job: Job<MailOrder>) => string | null | undefined): string[] => [
    ...new Set(claimed.flatMap((job) => pick(job) ?? [])),
  ];
  const eventIds = each((job) => job.eventId);
  const addresses = each((job) => job.payload.to);
  const isAddressed = inList(
    registrations.id,
    each((job) => job.payload.registrationId),
  );
  const hasAccount = inList(
    accounts.id,
    each((job) => job.accountId),
  );
  // A stranger may have typed an unproven account's profile, to greet the address's owner in their own words.
  const isProven = isNotNull(accounts.emailVerifiedAt);
  const cameTo = parsedJson<string[]>(
    sql`(select json_group_array(event_id) from ${eventsCameTo})`,
  );
  const accountAddresses = db.select({ email: accounts.email }).from(accounts).where(hasAccount);
  const [eventRows, registrants, people, templates, sends, optOuts] = await db.batch([
    db.select().from(events).where(inList(events.id, eventIds)),
    selectRegistrants(runtime, allOf(isAddressed, isNull(registrations.deletedAt))),
    db
      .select({ id: accounts.id, email: accounts.email, profile: accounts.profile, cameTo })
      .from(accounts)
      .where(allOf(or(hasAccount, inList(accounts.email, addresses)), isProven)),
    selectTemplates(
      runtime,
      eventIds,
      each((job) => job.payload.template),
    ),
    db
      .select()
      .from(mailSends)
      .where(
        inList(
          mailSends.id,
          each((job) => job.groupId),
        ),
      ),
    db
      .select()
      .from(mailOptOuts)
      .where(
        or(inList(mailOptOuts.email, addresses), inArray(mailOptOuts.email, accountAddresses)),
      ),
  ]);

  return ({ eventId, accountId, groupId, payload }) => {
    const registrant = registrants.find(({ id }) => id === payload.registrationId);
    const to = payload.to ?? registrant?.email;
    const person = people.find(({ id, email }) => email === to && (!accountId || id === accountId));
    const resolved = resolveTemplate(templates, eventId, payload.template);
    // A one-time link goes only into a template that none but a deployment's admin can edit.
    const isUntrusted = (payload.link ?? payload.confirmAt) && !resolved?.carriesLink;
    return {
      to,
      registrant,
      event: eventRows.find(({ id }) => id === eventId),
      // An event's staff write its templates, and a link in one could carry a name back to them.
      profile: eventId === null || person?.cameTo.includes(eventId) ? person?.profile : undefined,
      template: isUntrusted ? builtInTemplate(payload.template) : resolved?.content,
      sendersTags: sends.find(({ id }) => id === groupId)?.tags,
      hasOptedOut: optOuts.some(
        ({ email, scope }) => email === to && scope === (eventId ?? DEPLOYMENT),
      ),
    };
  };
}

function linkOf(runtime: Runtime, order: MailOrder, email: string): string | undefined {
  const { link, confirmAt, registrationId: id } = order;
  if (link) return linkUrl(runtime, link);
  if (!confirmAt || !id) return undefined;
  return runtime.settings.PUBLIC_URL + confirmAt + confirmationToken(runtime, { id, email });
}

/** A release's mail may be held for days by a quota, and a later decision's mail may pass it. */
function isOutdatedNotice({ now }: Runtime, job: Job<MailOrder>, registrant: Registrant): boolean {
  const { bulk, groupId, payload, createdAt } = job;
  const isOfRelease = bulk && groupId === null && DECISION_NOTICES.includes(payload.template);
  const isTrue = payload.template === (registrant.releasedDecision ?? "undecided");
  return isOfRelease && now - createdAt >= HELD_FOR && !(isTrue && registrant.withdrawnAt === null);
}

async function compose(runtime: Runtime, job: Job<MailOrder>, facts: MailData): Promise<Message> {
  const { id, eventId, payload, createdAt } = job;
  const { to, event, registrant, template } = facts;
  if (!to || (payload.registrationId && !registrant))
    throw new Skipped("The registration is gone.");
  if (isErasedAddress(to)) throw new Skipped("They have been erased.");
  if (payload.optional && facts.hasOptedOut) throw new Skipped("They have unsubscribed.");
  const status = event && registrant && statusOf(event, registrant, runtime.now);
  if (payload.onlyWhile && status !== payload.onlyWhile) {
    throw new Skipped(`They are no longer ${payload.onlyWhile}.`);
  }
  if (registrant && isOutdatedNotice(runtime, job, registrant)) {
    throw new Skipped("Their decision changed, or they withdrew, while it waited.");
  }
  // Failed and not skipped, so that it can be tried again once the event is restored.
  if (event?.deletedAt) throw new PermanentFailure("The event had been deleted.");
  if (!template) throw new PermanentFailure(`There is no template "${payload.template}".`);

  // Signed as of the job's making, so that every attempt is the same mail.
  const unsubscribe = payload.optional
    ? await unsubscribeLinks({ settings: runtime.settings, now: createdAt }, { email: to, eventId })
    : undefined;
  const names = { ...facts.profile, ...registrant?.answers };
  const standard = {
    ...mergeTags(runtime, event, { email: to, names, deadlines: registrant }),
    link: linkOf(runtime, payload, to),
    unsubscribeUrl: unsubscribe?.page,
  };
  try {
    const { tags, ...parts } = payload.marked
      ? renderMarked(template, runtime.settings.PUBLIC_URL)
      : renderMail(template, standard, { ...facts.sendersTags, ...payload.tags });
    const { providerTemplate } = template;
    const stored = providerTemplate ? { template: providerTemplate, tags } : undefined;
    return { id, to, ...parts, stored, oneClickUnsubscribeUrl: unsubscribe?.oneClick };
  } catch (error) {
    throw new PermanentFailure(
      `The template "${payload.template}" failed: ${rootError(error).message}`,
    );
  }
}

/** Writes the jobs' messages. A job that yields none is in `unsent`, and holds up no other. */
export async function composeMail(
  runtime: Runtime,
  claimed: readonly Job<MailOrder>[],
): Promise<{ messages: Message[]; unsent: Map<string, unknown> }> {
  const mailDataOf = await loadMailData(runtime, claimed);
  const messages: Message[] = [];
  const unsent = new Map<string, unknown>();
  for (const job of claimed) {
    try {
      messages.push(await compose(runtime, job, mailDataOf(job)));
    } catch (error) {
      unsent.set(job.id, error);
    }
  }
  return { messages, unsent };
}
