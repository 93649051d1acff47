import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { callService } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { authorizationQuery, type Person, type Provider, withQuery } from "./provider.ts";
import { bearerFor } from "./token-endpoint.ts";

const SCOPES =
  "public user:read:profile user:read:email user:read:phone user:read:education user:read:demographics";

export const myMlh = defineService({
  name: "MyMLH",
  purpose: "Signing in with MyMLH, which fills in the application.",
  settings: z.object({
    MYMLH_CLIENT_ID: z.string(),
    MYMLH_CLIENT_SECRET: z.string(),
    MYMLH_SCOPES: z.string().default(SCOPES),
    MYMLH_AUTHORIZE_URL: baseUrl("https://www.mlh.com/oauth/authorize"),
    MYMLH_TOKEN_URL: baseUrl("https://my.mlh.io/oauth/token"),
    MYMLH_API_URL: baseUrl("https://api.mlh.com/v4"),
  }),
});

/** Any field may be null or absent, and one of an unexpected shape must not fail a sign-in. */
const text = z.string().optional().catch(undefined);

const userSchema = z.object({
  id: z.union([z.string().min(1), z.int()]),
  email: text,
  first_name: text,
  last_name: text,
  phone_number: text,
  profile: z
    .object({ age: z.int().optional().catch(undefined), gender: text, country_of_residence: text })
    .optional()
    .catch(undefined),
  education: z
    .array(z.object({ current: z.boolean().catch(false), school_name: text, major: text }))
    .catch([]),
});

function personOf(user: z.output<typeof userSchema>): Person {
  const studies = user.education.find(({ current }) => current) ?? user.education[0];
  return {
    issuer: "https://my.mlh.io",
    subject: String(user.id),
    email: user.email,
    // MyMLH does not say whether it has confirmed the address.
    vouched: false,
    answers: {
      firstName: user.first_name,
      lastName: user.last_name,
      phone: user.phone_number,
      age: user.profile?.age,
      gender: user.profile?.gender,
      country: user.profile?.country_of_residence,
      school: studies?.school_name,
      major: studies?.major,
    },
    roles: [],
  };
}

export function myMlhProvider(env: Env): Provider {
  const settings = myMlh.settings(env);
  const client = {
    service: myMlh.name,
    tokenUrl: settings.MYMLH_TOKEN_URL,
    id: settings.MYMLH_CLIENT_ID,
    secret: settings.MYMLH_CLIENT_SECRET,
  };
  return {
    name: "mymlh",
    label: myMlh.name,
    fillsApplication: true,
    takesBareCode: true,
    authorizationUrl: async (request) =>
      withQuery(
        settings.MYMLH_AUTHORIZE_URL,
        authorizationQuery(request, client.id, settings.MYMLH_SCOPES),
      ),
    async exchange(grant) {
      const user = await callService(myMlh.name, {
        url: `${settings.MYMLH_API_URL}/users/me?expand[]=education`,
        headers: await bearerFor(client, grant),
        reply: userSchema,
      });
      return personOf(user);
    },
  };
}
