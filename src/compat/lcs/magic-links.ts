import * as z from "zod";
import {
  acceptInvitation,
  previewInvitation,
} from "../../core/features/access/accept-invitation.ts";
import { inviteWithTokens } from "../../core/features/access/invitations.ts";
import { requestLink, resetPassword } from "../../core/features/accounts/recovery.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { isTrustedPage, ownPage } from "../../core/kernel/links/links.ts";
import { invalidField, parseInput } from "../../core/kernel/refusals.ts";
import { authorize, requireSession } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { readSettings, type TrustedOrigins } from "../../platform/settings.ts";
import { emailAddress } from "../../platform/text.ts";
import { HOUR } from "../../platform/time.ts";
import type { Fields } from "../framework/fields.ts";
import { type LcsRoute, reply, requireNamedCaller, text } from "./route.ts";
import { ROLES } from "./user.ts";

/** HackRU's site picks its form by this. */
const RESET_LABEL = "forgot-";

const UNTRUSTED = "must be a URL at PUBLIC_URL or one of ALLOWED_ORIGINS, with {} for the link";

export function linkSettings(
  settings: TrustedOrigins | undefined,
): z.ZodObject<{ LCS_LINK_BASE: z.ZodOptional<z.ZodString> }> {
  const page = z
    .string()
    .refine((given) => !settings || isTrustedPage({ settings }, given), UNTRUSTED);
  return z.object({ LCS_LINK_BASE: page.optional() });
}

/** The page of the event's own site that takes magic links, if the deployment names one. */
function sitePage(ctx: EventContext): string | undefined {
  return readSettings(ctx.env, linkSettings(ctx.settings)).LCS_LINK_BASE;
}

async function mailReset(ctx: EventContext, input: Fields): Promise<Response> {
  const { email } = parseInput(z.object({ email: emailAddress }), input);
  const page = sitePage(ctx) ?? ownPage(ctx, "reset-password");
  await requestLink(ctx, "reset-password", email, page.replace("{}", `${RESET_LABEL}{}`));
  return reply("Forgot password link has been emailed to you");
}

const promotionSchema = z.object({
  permissions: z.array(z.enum([...ROLES.keys()])).min(1),
  emailsTo: z.array(emailAddress).min(1),
  numLinks: z.int().min(1).default(1),
  link_base: z.string().max(500).optional(),
});

async function promote(ctx: EventContext, input: Fields): Promise<Response> {
  requireNamedCaller(ctx, input.email);
  authorize(ctx, all("roles:grant"));
  const { permissions, emailsTo, numLinks, link_base } = parseInput(promotionSchema, input);
  if (link_base !== undefined && !isTrustedPage(ctx, link_base))
    throw invalidField("link_base", `It ${UNTRUSTED}.`);
  const made = await inviteWithTokens(
    ctx,
    {
      emails: emailsTo.slice(0, numLinks),
      roles: permissions.flatMap((name) => ROLES.get(name) ?? []),
    },
    { lifetimeMs: 3 * HOUR, page: link_base ?? sitePage(ctx) },
  );
  return reply(
    made.map(({ email, token, expiresAt }) => ({
      permissions,
      email,
      forgot: false,
      link: token,
      valid_until: new Date(expiresAt).toISOString(),
    })),
  );
}

export const createMagicLink: LcsRoute = {
  method: "POST",
  path: "/createmagiclink",
  access: "public",
  handle: ({ ctx, input }) => (input.forgot ? mailReset(ctx, input) : promote(ctx, input)),
};

export const consume: LcsRoute = {
  method: "POST",
  path: "/consume",
  access: "public",
  async handle({ ctx, input }) {
    const { link } = parseInput(z.object({ link: text.max(200) }), input);
    if (
      link.startsWith(RESET_LABEL) ||
      (input.password !== undefined && ctx.caller.kind === "stranger")
    ) {
      await resetPassword(ctx, link, parseInput(z.object({ password: text }), input).password);
      return reply("Successfully updated your password");
    }
    // LCS speaks of a bad link before it speaks of a missing sign-in.
    if (ctx.caller.kind === "stranger") await previewInvitation(ctx, link);
    requireSession(ctx);
    await acceptInvitation(ctx, { token: link });
    return reply("Successfully updated your role");
  },
};
