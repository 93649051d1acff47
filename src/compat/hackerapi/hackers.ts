import * as z from "zod";
import { setFacts } from "../../core/features/admissions/decide.ts";
import { answerOffer } from "../../core/features/admissions/rsvp.ts";
import { saveOwn, submitOwn } from "../../core/features/applying/apply.ts";
import { registerByAddress } from "../../core/features/applying/by-address.ts";
import { checkIn } from "../../core/features/door/scan.ts";
import { type Found, toFound } from "../../core/features/search/registrations.ts";
import { PERSONAL_KEYS, readCard } from "../../core/for-compat/hackerapi/cards.ts";
import { HACKER_FORM } from "../../core/for-compat/hackerapi/details.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { requireAccount, rolesAt } from "../../core/kernel/rights/authorize.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { type Answers, HACKER } from "../../core/model/forms/definition.ts";
import { findOwn, type Registrant, requireOwn } from "../../core/model/registrations/lookup.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { statusOf } from "../../core/model/registrations/status.ts";
import { viewRegistration } from "../../core/model/registrations/view.ts";
import { amendRegistration } from "../../core/workflows/registrations/amend.ts";
import { setStatus } from "../../core/workflows/registrations/set-status.ts";
import { idSchema } from "../../platform/ids.ts";
import { emailAddress } from "../../platform/text.ts";
import type { Fields } from "../framework/fields.ts";
import { requireConfirmed } from "./account-shape.ts";
import { answersOf } from "./application.ts";
import { hackerOf, STATUSES, WORDS, wordFor } from "./hacker-shape.ts";
import { findRecord, type Reader } from "./lookup.ts";
import {
  idIn,
  isOwnAccount,
  isOwnRecord,
  type Route,
  readBody,
  requireReach,
  success,
} from "./route.ts";

const applicationSchema = z.object({ application: z.record(z.string(), z.unknown()) });

const confirmationSchema = z.object({ confirm: z.union([z.boolean(), z.stringbool()]) });

const personalOf = (profile: Answers): Answers =>
  Object.fromEntries(
    Object.entries(profile).filter(([key]) => PERSONAL_KEYS.some((personal) => personal === key)),
  );

async function applyOneself(ctx: EventContext, application: Fields): Promise<Registrant> {
  const { caller, event } = ctx;
  const { emailVerifiedAt, profile } = requireAccount(ctx);
  const roles = "roles" in caller ? rolesAt(caller.roles, event) : [];
  requireConfirmed(HACKER, { proven: emailVerifiedAt !== null, roles });
  if (findOwn(ctx, HACKER)?.submittedAt) throw registrationRefusals.already_submitted();
  const answers = { ...personalOf(profile), ...answersOf(application) };
  return (await submitOwn(ctx, { form: HACKER_FORM, answers })).registrant;
}

async function applyFor(ctx: EventContext, id: string, application: Fields): Promise<Registrant> {
  requireReach(ctx, all("registrations:write"));
  const card = await readCard(ctx, id);
  requireConfirmed(HACKER, card);
  const answers = { ...personalOf(card.details), ...answersOf(application) };
  return registerByAddress(ctx, { email: card.email, form: HACKER_FORM, answers, notify: true });
}

async function edit(ctx: EventContext, id: string, application: Fields): Promise<Registrant> {
  if (isOwnRecord(ctx, HACKER, id)) {
    const own = viewRegistration(ctx, requireOwn(ctx, HACKER));
    const answers = answersOf(application, own.submittedAt === null ? undefined : own.answers);
    return (await saveOwn(ctx, { form: HACKER_FORM, answers })).registrant;
  }
  const { registrant } = await amendRegistration(ctx, id, (before) => {
    if (before.kind !== HACKER) throw registrationRefusals.registration_not_found();
    return before.submittedAt === null
      ? { form: HACKER_FORM, answers: answersOf(application) }
      : { answers: answersOf(application, before.answers) };
  });
  return registrant;
}

const asApplicant = (ctx: EventContext, hacker: Registrant): Fields =>
  hackerOf(ctx, toFound(ctx, hacker, "applicant"), "applicant");

const retrieved = (ctx: EventContext, [hacker, as]: [Found, Reader]): Response =>
  success("Hacker retrieval successful.", hackerOf(ctx, hacker, as));

const updated = (data: object): Response => success("Hacker update successful.", data);

const newStatus = ({ event, now }: EventContext, hacker: Registrant): Response =>
  updated({ status: wordFor(statusOf(event, hacker, now)) });

const READERS = [self("registrations:read"), all("registrations:read-shared")] as const;

export const HACKER_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/api/hacker",
    access: [self("registrations:write")],
    async handle({ ctx, exchange }) {
      const schema = applicationSchema.extend({ accountId: idSchema });
      const { accountId, application } = await readBody(exchange, schema);
      const hacker = await (isOwnAccount(ctx, accountId)
        ? applyOneself(ctx, application)
        : applyFor(ctx, accountId, application));
      return success("Hacker creation successful.", asApplicant(ctx, hacker));
    },
  },
  {
    method: "GET",
    path: "/api/hacker/self",
    access: [self("registrations:read")],
    handle: ({ ctx }) =>
      retrieved(ctx, [toFound(ctx, requireOwn(ctx, HACKER), "applicant"), "applicant"]),
  },
  {
    method: "GET",
    path: "/api/hacker/:id",
    access: READERS,
    handle: async ({ ctx, params }) =>
      retrieved(ctx, await findRecord(ctx, HACKER, "id", idIn(params))),
  },
  {
    method: "GET",
    path: "/api/hacker/email/:email",
    access: READERS,
    async handle({ ctx, params }) {
      const { email } = parseInput(z.object({ email: emailAddress }), params);
      return retrieved(ctx, await findRecord(ctx, HACKER, "email", email));
    },
  },
  {
    method: "PATCH",
    path: "/api/hacker/:id",
    access: [self("registrations:write")],
    async handle({ ctx, exchange, params }) {
      const id = idIn(params);
      if (!isOwnRecord(ctx, HACKER, id)) requireReach(ctx, all("registrations:write"));
      const body = await readBody(exchange, applicationSchema);
      const { application } = asApplicant(ctx, await edit(ctx, id, body.application));
      return updated({ application });
    },
  },
  {
    method: "PATCH",
    path: "/api/hacker/status/:id",
    access: [all("decisions:write")],
    async handle({ ctx, exchange, params }) {
      const { status } = await readBody(exchange, z.object({ status: z.enum(WORDS) }));
      return newStatus(ctx, await setStatus(ctx, idIn(params), STATUSES[status][0], HACKER));
    },
  },
  {
    method: "PATCH",
    path: "/api/hacker/confirmation/:id",
    access: [self("rsvp:write")],
    async handle({ ctx, exchange, params }) {
      const id = idIn(params);
      const isOwn = isOwnRecord(ctx, HACKER, id);
      if (!isOwn) requireReach(ctx, all("rsvp:write"));
      const { confirm } = await readBody(exchange, confirmationSchema);
      const hacker = await (isOwn
        ? answerOffer(ctx, { attending: confirm, kind: HACKER })
        : setFacts(ctx, id, { rsvp: confirm ? "yes" : "no", expected: { checkedInAt: null } }));
      return newStatus(ctx, hacker);
    },
  },
  {
    method: "PATCH",
    path: "/api/hacker/checkin/:id",
    access: [all("door:scan")],
    async handle({ ctx, params }) {
      const person = { registrationId: idIn(params), kind: HACKER };
      const { attendee } = await checkIn(ctx, { person, answersOffer: true, refuseRepeat: true });
      return updated({ status: wordFor(attendee.status) });
    },
  },
];
