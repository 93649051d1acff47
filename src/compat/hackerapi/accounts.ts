import * as z from "zod";
import { invite } from "../../core/features/access/invitations.ts";
import { readCard, readNewCard } from "../../core/for-compat/hackerapi/cards.ts";
import { changeDetails, type DetailChanges } from "../../core/for-compat/hackerapi/details.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { requireAccount } from "../../core/kernel/rights/authorize.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { signUp } from "../../core/workflows/accounts/sign-up.ts";
import { emailAddress } from "../../platform/text.ts";
import { ACCOUNT_TYPES, accountOf, phoneNumberOf, ROLE_OF_TYPE } from "./account-shape.ts";
import {
  idIn,
  isOwnAccount,
  numeric,
  type Route,
  readBody,
  requireReach,
  success,
} from "./route.ts";

const line = z.string().trim().max(200);

const fieldsSchema = z.object({
  firstName: line.min(1),
  lastName: line.min(1),
  pronoun: line,
  gender: line,
  email: emailAddress,
  dietaryRestrictions: z.array(line).max(20),
  age: z.preprocess(numeric, z.int().min(0).max(100)),
  phoneNumber: z
    .preprocess((given) => (given === "" ? null : numeric(given)), z.int().min(0).nullable())
    .optional(),
});

const changesSchema = fieldsSchema.extend({ currentPassword: z.string() }).partial();

function profileOf(fields: z.output<typeof changesSchema>): DetailChanges["profile"] {
  const { firstName, lastName, pronoun: pronouns, gender, dietaryRestrictions, age } = fields;
  const phone = fields.phoneNumber === null ? null : fields.phoneNumber?.toString();
  const profile = { firstName, lastName, pronouns, gender, dietaryRestrictions, age, phone };
  return Object.fromEntries(Object.entries(profile).filter(([, value]) => value !== undefined));
}

const read = async (ctx: EventContext, id: string): Promise<Response> =>
  success("Account retrieval successful.", accountOf(await readCard(ctx, id)));

export const ACCOUNT_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/api/account",
    access: "public",
    async handle({ ctx, exchange }) {
      const body = await readBody(exchange, fieldsSchema.extend({ password: z.string() }));
      const { email, password } = body;
      const invitation = exchange.req.header("token") || undefined;
      const account = await signUp(ctx, { email, password, invitation, profile: profileOf(body) });
      return success("Account creation successful.", accountOf(await readNewCard(ctx, account)));
    },
  },
  {
    method: "GET",
    path: "/api/account/self",
    access: [self("accounts:read")],
    handle: ({ ctx }) => read(ctx, requireAccount(ctx).id),
  },
  {
    method: "GET",
    path: "/api/account/:id",
    access: [self("accounts:read"), all("registrations:read-shared")],
    handle({ ctx, params }) {
      const id = idIn(params);
      if (!isOwnAccount(ctx, id)) {
        requireReach(ctx, all("accounts:read"), all("registrations:read-shared"));
      }
      return read(ctx, id);
    },
  },
  {
    method: "PATCH",
    path: "/api/account/:id",
    access: "signed-in",
    async handle({ ctx, exchange, params }) {
      const id = idIn(params);
      if (!isOwnAccount(ctx, id)) requireReach(ctx, all("accounts:manage"));
      const { currentPassword, ...accepted } = await readBody(exchange, changesSchema);
      const card = await readCard(ctx, id);
      // A number has lost its plus and its spaces, so one that is sent back must not be stored.
      const isEcho = accepted.phoneNumber === phoneNumberOf(card.details);
      const profile = profileOf(isEcho ? { ...accepted, phoneNumber: undefined } : accepted);
      const { email } = accepted;
      await changeDetails(ctx, card, { profile, email, currentPassword });
      return success("Account update successful.", accepted);
    },
  },
  {
    method: "POST",
    path: "/api/account/invite",
    access: [all("roles:grant")],
    async handle({ ctx, exchange }) {
      const schema = z.object({ email: emailAddress, accountType: z.enum(ACCOUNT_TYPES) });
      const { email, accountType } = await readBody(exchange, schema);
      const role = ROLE_OF_TYPE[accountType];
      const title = role === "sponsor" ? accountType : undefined;
      await invite(ctx, { emails: [email], roles: [role], title });
      return success("Account invitation successful.");
    },
  },
];
