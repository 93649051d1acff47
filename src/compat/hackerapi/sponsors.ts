import * as z from "zod";
import { saveOwn } from "../../core/features/applying/apply.ts";
import { registerByAddress } from "../../core/features/applying/by-address.ts";
import { type Found, toFound } from "../../core/features/search/registrations.ts";
import { registerAsSponsor, SPONSOR } from "../../core/for-compat/hackerapi/as-sponsor.ts";
import { type Card, readCard, readCards } from "../../core/for-compat/hackerapi/cards.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { found } from "../../core/kernel/refusals.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { findOwn, type Registrant } from "../../core/model/registrations/lookup.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { amendRegistration } from "../../core/workflows/registrations/amend.ts";
import { idSchema } from "../../platform/ids.ts";
import { requireConfirmed, typeOf } from "./account-shape.ts";
import { findRecord } from "./lookup.ts";
import {
  idIn,
  isOwnAccount,
  isOwnRecord,
  numeric,
  type Route,
  readBody,
  requireReach,
  success,
} from "./route.ts";

const FORM = "hackerapi-sponsor";

const fieldsSchema = z.object({
  company: z.string(),
  contractURL: z.string(),
  nominees: z.array(idSchema).optional(),
});

const newSponsorSchema = fieldsSchema.extend({
  accountId: idSchema,
  tier: z.preprocess(numeric, z.int().min(0).max(5)),
});

/** Unless staff have set a tier, it is that of the account's type. */
function sponsorOf({ view, accountId }: Found, card: Card | undefined): object {
  const { id, answers } = view;
  const { company = "", contractUrl = "", nominees = [], sponsorTier } = answers;
  const tier = sponsorTier ?? Number(typeOf(card?.roles ?? []).replace(/\D/g, ""));
  return { id, accountId, tier, company, contractURL: contractUrl, nominees };
}

async function replyFound(ctx: EventContext, act: string, sponsor: Found): Promise<Response> {
  const [card] = await readCards(ctx, [sponsor.accountId]);
  return success(`Sponsor ${act} successful.`, sponsorOf(sponsor, card));
}

const reply = (ctx: EventContext, act: string, sponsor: Registrant): Promise<Response> =>
  replyFound(ctx, act, toFound(ctx, sponsor));

export const SPONSOR_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/api/sponsor",
    access: [all("registrations:read-shared"), all("registrations:write")],
    async handle({ ctx, exchange }) {
      const { accountId, tier, contractURL, ...rest } = await readBody(exchange, newSponsorSchema);
      const isOwn = isOwnAccount(ctx, accountId);
      if (!isOwn) requireReach(ctx, all("registrations:write"));
      const card = await readCard(ctx, accountId);
      requireConfirmed(SPONSOR, card);
      const { firstName, lastName } = card.details;
      const answers = { ...rest, firstName, lastName, contractUrl: contractURL };
      const sponsor = await (isOwn
        ? registerAsSponsor(ctx, { form: FORM, answers })
        : registerByAddress(ctx, {
            email: card.email,
            form: FORM,
            answers: { ...answers, sponsorTier: tier },
          }));
      return success("Sponsor creation successful.", sponsorOf(toFound(ctx, sponsor), card));
    },
  },
  {
    method: "GET",
    path: "/api/sponsor/self",
    access: [self("registrations:read")],
    handle: ({ ctx }) =>
      reply(
        ctx,
        "retrieval",
        found(findOwn(ctx, SPONSOR), registrationRefusals.registration_not_found),
      ),
  },
  {
    method: "GET",
    path: "/api/sponsor/:id",
    access: [self("registrations:read")],
    async handle({ ctx, params }) {
      const id = idIn(params);
      if (!isOwnRecord(ctx, SPONSOR, id)) requireReach(ctx, all("registrations:read"));
      const [sponsor] = await findRecord(ctx, SPONSOR, "id", id);
      return replyFound(ctx, "retrieval", sponsor);
    },
  },
  {
    method: "PATCH",
    path: "/api/sponsor/:id",
    access: [self("registrations:write")],
    async handle({ ctx, exchange, params }) {
      const id = idIn(params);
      const isOwn = isOwnRecord(ctx, SPONSOR, id);
      if (!isOwn) requireReach(ctx, all("registrations:write"));
      const { contractURL, ...rest } = await readBody(exchange, fieldsSchema.partial());
      const answers = { ...rest, ...(contractURL !== undefined && { contractUrl: contractURL }) };
      const { registrant } = await (isOwn
        ? saveOwn(ctx, { kind: SPONSOR, answers })
        : amendRegistration(ctx, id, ({ kind }) => {
            if (kind !== SPONSOR) throw registrationRefusals.registration_not_found();
            return { answers };
          }));
      return reply(ctx, "update", registrant);
    },
  },
];
