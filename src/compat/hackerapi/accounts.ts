import { z } from "zod";
import { can, requireAccount } from "../../core/access/authorize.ts";
import { all, self } from "../../core/access/grants.ts";
import { invite } from "../../core/access/invitations.ts";
import { requestEmailChange } from "../../core/accounts/addresses.ts";
import type { AccountChanges } from "../../core/accounts/fields.ts";
import { readdressAccount, updateAccount } from "../../core/accounts/manage.ts";
import { signUp } from "../../core/accounts/sign-up.ts";
import type { EventContext } from "../../core/context.ts";
import { type Card, readCard, readNewCard } from "../../core/people/cards.ts";
import { amendRegistration } from "../../core/registrations/amend.ts";
import { saveOwn } from "../../core/registrations/apply.ts";
import { emailAddress } from "../../platform/text.ts";
import { ACCOUNT_TYPES, accountOf, ROLE_OF_TYPE } from "./account-shape.ts";
import { HACKER_FORM } from "./application.ts";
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
  phoneNumber: z.preprocess(numeric, z.int().min(0)).optional(),
});

const changesSchema = fieldsSchema.extend({ currentPassword: z.string() }).partial();

type Profile = NonNullable<AccountChanges["profile"]>;

function profileOf(fields: z.output<typeof changesSchema>): Profile {
  const { firstName, lastName, pronoun: pronouns, gender, dietaryRestrictions, age } = fields;
  const phone = fields.phoneNumber?.toString();
  const profile = { firstName, lastName, pronouns, gender, dietaryRestrictions, age, phone };
  return Object.fromEntries(Object.entries(profile).filter(([, value]) => value !== undefined));
}

/** The door and the caterer read the application, so it follows the account. */
async function copyToApplication(ctx: EventContext, card: Card, answers: Profile): Promise<void> {
  if (card.application?.form !== HACKER_FORM) return;
  if (isOwnAccount(ctx, card.id)) await saveOwn(ctx, { answers });
  else if (can(ctx, all("registrations:write"))) {
    await amendRegistration(ctx, card.application.id, () => ({ answers }));
  }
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
      const isOwn = isOwnAccount(ctx, id);
      if (!isOwn) requireReach(ctx, all("accounts:manage"));
      const { currentPassword, ...accepted } = await readBody(exchange, changesSchema);
      const card = await readCard(ctx, id);
      const { email = card.email } = accepted;
      if (email !== card.email) {
        const manner = { orRecentSignIn: true, refuseTaken: true };
        await (isOwn
          ? requestEmailChange(ctx, { email, currentPassword }, manner)
          : readdressAccount(ctx, id, email));
      }
      const profile = profileOf(accepted);
      await updateAccount(ctx, id, { profile });
      await copyToApplication(ctx, card, profile);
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
