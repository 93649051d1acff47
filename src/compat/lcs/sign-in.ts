import * as z from "zod";
import { acceptInvitation } from "../../core/features/access/accept-invitation.ts";
import { logIn } from "../../core/features/accounts/log-in.ts";
import {
  type Session,
  type SessionTerms,
  startSessionUnchecked,
} from "../../core/features/accounts/sessions.ts";
import { ownDossier } from "../../core/for-compat/lcs/dossiers.ts";
import { startDraftStep } from "../../core/for-compat/lcs/revise.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput, Refusal } from "../../core/kernel/refusals.ts";
import { loadEventContext } from "../../core/model/context/load.ts";
import { retryingRaces } from "../../core/model/context/retry.ts";
import { isSame } from "../../core/model/registrations/edit.ts";
import {
  applicationWindow,
  requireOpenApplications,
} from "../../core/model/registrations/status.ts";
import { signUp } from "../../core/workflows/accounts/sign-up.ts";
import type { Step } from "../../platform/batch.ts";
import { DAY } from "../../platform/time.ts";
import type { Fields } from "../framework/fields.ts";
import { DOSSIERS } from "./dossiers.ts";
import { ANSWERS, revisionsFor } from "./fields.ts";
import { FORM, type LcsRoute, reply, requireForm, requireNamedCaller, text } from "./route.ts";
import { toUser } from "./user.ts";

export const TERMS: SessionTerms = { accessMs: 3 * DAY, claims: ({ email }) => ({ email }) };

/** Clients from before August 2020 read `auth`, and later ones `token`. */
export function credentialsOf({ account, accessToken: token, accessTokenExpiresAt }: Session): {
  token: string;
  auth: object;
} {
  const valid_until = new Date(accessTokenExpiresAt).toISOString();
  return { token, auth: { token, valid_until, email: account.email } };
}

function signedIn(session: Session): Response {
  const credentials = credentialsOf(session);
  return reply(credentials, { auth: credentials.auth });
}

function contextOf(ctx: EventContext, { accessToken }: Session): Promise<EventContext> {
  const visitor = { ...ctx.client, credential: accessToken };
  return loadEventContext(ctx, visitor, { id: ctx.event.id });
}

/** To LCS, a user exists from sign-up on. Here that is a draft, if the event takes applications. */
function draftStep(ctx: EventContext, email: string, given: Fields): Step {
  const form = ctx.event.forms.find(({ key }) => key === FORM);
  if (!form || applicationWindow(ctx.event, undefined, ctx.now) !== "open") return undefined;
  const revisions = Object.entries(given).flatMap(([name, value]) => {
    const spelling = ANSWERS.get(name);
    if (!spelling || isSame(value, spelling.blank)) return [];
    return revisionsFor(form, "applicant", name, spelling, value);
  });
  return startDraftStep(ctx, email, form, revisions);
}

const loginSchema = z.object({ email: text.max(320), password: text });

export const authorize: LcsRoute = {
  method: "POST",
  path: "/authorize",
  access: "public",
  async handle({ ctx, input }) {
    const { email, password } = parseInput(loginSchema, input);
    return signedIn(await startSessionUnchecked(ctx, await logIn(ctx, { email }, password), TERMS));
  },
};

const name = z.string().max(200).optional().catch(undefined);

const createSchema = loginSchema.extend({
  link: z.string().max(200).nullish(),
  first_name: name,
  last_name: name,
});

export const create: LcsRoute = {
  method: "POST",
  path: "/create",
  access: "public",
  async handle({ ctx, input }) {
    const { email, password, link, first_name, last_name } = parseInput(createSchema, input);
    if (!link) {
      requireForm(ctx);
      requireOpenApplications(ctx, undefined);
    }
    const profile = { firstName: first_name || undefined, lastName: last_name || undefined };
    const fields = { email, password, profile, invitation: link || undefined };
    try {
      const account = await retryingRaces(ctx, (fresh) =>
        signUp(fresh, fields, (address) => draftStep(fresh, address, input)),
      );
      return signedIn(await startSessionUnchecked(ctx, account, TERMS));
    } catch (error) {
      if (!link || !(error instanceof Refusal) || error.code !== "email_taken") throw error;
      const session = await startSessionUnchecked(
        ctx,
        await logIn(ctx, { email }, password),
        TERMS,
      );
      await acceptInvitation(await contextOf(ctx, session), { token: link });
      return signedIn(session);
    }
  },
};

export const validate: LcsRoute = {
  method: "POST",
  path: "/validate",
  access: "signed-in",
  preload: DOSSIERS.preloadOwn,
  async handle({ ctx, input }) {
    requireNamedCaller(ctx, input.email);
    return reply(toUser(ctx, await ownDossier(ctx, DOSSIERS)));
  },
};
