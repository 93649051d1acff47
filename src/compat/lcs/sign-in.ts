import { z } from "zod";
import { acceptInvitation } from "../../core/access/accept-invitation.ts";
import { logIn } from "../../core/accounts/log-in.ts";
import { type Session, type SessionTerms, startSession } from "../../core/accounts/sessions.ts";
import { signUp } from "../../core/accounts/sign-up.ts";
import { type EventContext, loadEventContext } from "../../core/context.ts";
import { ownDossier, preloadOwnDossier } from "../../core/event-accounts/dossiers.ts";
import { parseInput, Refusal } from "../../core/refusals.ts";
import { saveOwn } from "../../core/registrations/apply.ts";
import { applicationWindow, requireOpenApplications } from "../../core/registrations/status.ts";
import { DAY } from "../../platform/time.ts";
import type { Fields } from "../framework/fields.ts";
import { ANSWERS } from "./fields.ts";
import { FORM, type LcsRoute, reply, requireForm, requireNamedCaller, text } from "./route.ts";
import { updateFields } from "./update-fields.ts";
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
  return loadEventContext(ctx, visitor, { id: ctx.event.id }, preloadOwnDossier);
}

/** To LCS, a user exists from sign-up on. Here that is a draft, if the event takes applications. */
async function startDraft(ctx: EventContext, session: Session, given: Fields): Promise<void> {
  const takesDrafts = ctx.event.forms.some(({ key }) => key === FORM);
  if (!takesDrafts || applicationWindow(ctx.event, undefined, ctx.now) !== "open") return;
  const own = await contextOf(ctx, session);
  const updates = Object.entries(given)
    .filter(([name]) => ANSWERS.has(name))
    .map(([path, value]) => ({ operator: "$set", path, value }));
  const { stored } = await updateFields(own, await ownDossier(own), updates, new Map());
  if (!stored) await saveOwn(own, { form: FORM });
}

const loginSchema = z.object({ email: text.max(320), password: text });

export const authorize: LcsRoute = {
  method: "POST",
  path: "/authorize",
  access: "public",
  async handle({ ctx, input }) {
    const { email, password } = parseInput(loginSchema, input);
    return signedIn(await startSession(ctx, await logIn(ctx, { email }, password), TERMS));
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
    let session: Session;
    try {
      session = await startSession(
        ctx,
        await signUp(ctx, { email, password, profile, invitation: link || undefined }),
        TERMS,
      );
    } catch (error) {
      if (!link || !(error instanceof Refusal) || error.code !== "email_taken") throw error;
      session = await startSession(ctx, await logIn(ctx, { email }, password), TERMS);
      await acceptInvitation(await contextOf(ctx, session), { token: link });
      return signedIn(session);
    }
    await startDraft(ctx, session, input);
    return signedIn(session);
  },
};

export const validate: LcsRoute = {
  method: "POST",
  path: "/validate",
  access: "signed-in",
  preload: preloadOwnDossier,
  async handle({ ctx, input }) {
    requireNamedCaller(ctx, input.email);
    return reply(toUser(ctx, await ownDossier(ctx)));
  },
};
