import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { callService } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { authorizationQuery, type Provider, withQuery } from "./provider.ts";
import { bearerFor } from "./token-endpoint.ts";

export const github = defineService({
  name: "GitHub",
  purpose: "Signing in with GitHub.",
  settings: z.object({
    GITHUB_CLIENT_ID: z.string(),
    GITHUB_CLIENT_SECRET: z.string(),
    GITHUB_URL: baseUrl("https://github.com"),
    GITHUB_API_URL: baseUrl("https://api.github.com"),
  }),
});

const userSchema = z.object({
  id: z.int(),
  name: z.string().nullish(),
  html_url: z.string().nullish(),
});

const addressSchema = z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() });

const PER_PAGE = 100;
const MAX_PAGES = 5;

/** The address on the public profile is whatever its owner chose to show, so it is not used. */
async function primaryAddress(
  api: string,
  headers: Record<string, string>,
): Promise<z.output<typeof addressSchema> | undefined> {
  for (let page = 1; page <= MAX_PAGES; page++) {
    const addresses = await callService(github.name, {
      url: `${api}/user/emails`,
      query: { page, per_page: PER_PAGE },
      headers,
      reply: z.array(addressSchema),
    });
    const primary = addresses.find((address) => address.primary);
    if (primary || addresses.length < PER_PAGE) return primary;
  }
  return undefined;
}

export function githubProvider(env: Env): Provider {
  const settings = github.settings(env);
  const { GITHUB_URL: site, GITHUB_API_URL: api } = settings;
  const client = {
    service: github.name,
    tokenUrl: `${site}/login/oauth/access_token`,
    id: settings.GITHUB_CLIENT_ID,
    secret: settings.GITHUB_CLIENT_SECRET,
  };
  return {
    name: "github",
    label: github.name,
    authorizationUrl: async (request) =>
      withQuery(
        `${site}/login/oauth/authorize`,
        authorizationQuery(request, client.id, "user:email"),
      ),
    async exchange(grant) {
      const headers = await bearerFor(client, grant);
      const [user, address] = await Promise.all([
        callService(github.name, { url: `${api}/user`, headers, reply: userSchema }),
        primaryAddress(api, headers),
      ]);
      return {
        issuer: site,
        subject: String(user.id),
        email: address?.email,
        vouched: address?.verified ?? false,
        answers: { displayName: user.name, github: user.html_url },
        roles: [],
      };
    },
  };
}
