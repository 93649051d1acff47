import * as z from "zod";
import * as accepting from "../../core/features/access/accept-invitation.ts";
import * as invitations from "../../core/features/access/invitations.ts";
import { passwordSchema } from "../../core/features/accounts/fields.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { orNull, pageOf, paging, route } from "../framework/route.ts";
import { linkToken } from "../shared/account-schemas.ts";
import { checkCookieOrigin, cookieChoice, signIn, tokensSchema } from "../shared/session-reply.ts";

const invitationSchema = z
  .object({
    id: idSchema,
    email: z.string(),
    roles: z.array(z.string()),
    eventId: idSchema.nullable(),
    inviterId: idSchema,
    createdAt: instant,
    expiresAt: instant,
  })
  .meta({ id: "Invitation" });

const offer = {
  email: z.string(),
  roles: z.array(z.string()),
  event: z.object({ id: idSchema, slug: z.string(), name: z.string() }).nullable(),
};

const listing = {
  method: "GET",
  access: [all("roles:read")],
  query: z.strictObject(paging),
  reply: pageOf(invitationSchema),
} as const;

const inviting = {
  method: "POST",
  access: [all("roles:grant")],
  body: invitations.invitingSchema,
  idempotent: true,
  status: 201,
  reply: z.object({ items: z.array(invitationSchema) }),
} as const;

export const listInvitations = route({
  ...listing,
  path: "/api/v1/invitations",
  summary: "List all open invitations",
  handle: ({ ctx, query }) => invitations.listInvitations(ctx, query),
});

export const createInvitations = route({
  ...inviting,
  path: "/api/v1/invitations",
  summary: "Invite people to roles for the whole deployment",
  handle: async ({ ctx, body }) => ({ items: await invitations.invite(ctx, body) }),
});

export const revokeInvitation = route({
  method: "DELETE",
  path: "/api/v1/invitations/{invitation}",
  summary: "Revoke an invitation",
  access: [all("roles:grant")],
  handle: ({ ctx, params }) => invitations.revokeInvitation(ctx, params.invitation),
});

export const listEventInvitations = route({
  ...listing,
  path: "/api/v1/events/{event}/invitations",
  summary: "List an event's open invitations",
  handle: ({ ctx, query }) => invitations.listInvitations(ctx, query),
});

export const createEventInvitations = route({
  ...inviting,
  path: "/api/v1/events/{event}/invitations",
  summary: "Invite people to roles at an event",
  handle: async ({ ctx, body }) => ({ items: await invitations.invite(ctx, body) }),
});

export const createInvitationTokens = route({
  method: "POST",
  path: "/api/v1/events/{event}/invitation-tokens",
  summary: "Invite people to roles at an event, and get the tokens to pass on",
  description: "Such a token proves no address. Only the account at its address can use it.",
  access: [all("roles:grant")],
  body: invitations.invitingSchema,
  status: 201,
  reply: z.object({ items: z.array(z.object({ ...invitationSchema.shape, token: z.string() })) }),
  handle: async ({ ctx, body }) => ({ items: await invitations.inviteWithTokens(ctx, body) }),
});

export const revokeEventInvitation = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/invitations/{invitation}",
  summary: "Revoke an invitation to an event",
  access: [all("roles:grant")],
  handle: ({ ctx, params }) => invitations.revokeInvitation(ctx, params.invitation),
});

export const previewInvitation = route({
  method: "POST",
  path: "/api/v1/invitations/preview",
  summary: "See what an invitation offers",
  description: "It changes nothing. It is a POST so that the token stays out of URLs.",
  access: "public",
  body: z.strictObject({ token: linkToken }),
  reply: z.object({ ...offer, expiresAt: instant, needsPassword: z.boolean() }),
  handle: ({ ctx, body }) => accepting.previewInvitation(ctx, body.token),
});

export const acceptInvitation = route({
  method: "POST",
  path: "/api/v1/invitations/accept",
  summary: "Accept an invitation",
  description: "Send `password` where the preview says `needsPassword`. That also signs you in.",
  access: "public",
  body: z.strictObject({ token: linkToken, password: passwordSchema.optional(), ...cookieChoice }),
  reply: z.object({ ...offer, tokens: orNull(tokensSchema) }),
  async handle(call) {
    checkCookieOrigin(call);
    const { claimed, ...accepted } = await accepting.acceptInvitation(call.ctx, call.body);
    return { ...accepted, tokens: claimed ? await signIn(call, async () => claimed) : null };
  },
});
