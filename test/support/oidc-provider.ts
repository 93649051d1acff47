// Runs in Node, once for the whole suite: a real OpenID provider on loopback.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

const client = (name) => ({
  client_id: name,
  client_secret: `${name}-secret`,
  grant_types: ["authorization_code", "refresh_token"],
  redirect_uris: [
    `https://hackdesk.test/api/v1/auth/providers/${name}/callback`,
    "https://site.test/callback",
  ],
  post_logout_redirect_uris: ["https://site.test/bye"],
});

async function createHandler(issuer) {
  const { default: Provider } = await import("oidc-provider");
  const people = new Map();
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const lifetimes = ["AccessToken", "Grant", "IdToken", "Interaction", "RefreshToken", "Session"];
  const provider = new Provider(issuer, {
    clients: [client("public"), client("organizer")],
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    cookies: { keys: ["only for tests"] },
    claims: { email: ["email", "email_verified"], profile: ["given_name", "groups"] },
    features: { devInteractions: { enabled: false }, revocation: { enabled: true } },
    pkce: { required: () => true },
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    ttl: Object.fromEntries(lifetimes.map((name) => [name, 3600])),
    findAccount: (_, sub) => people.get(sub) && { accountId: sub, claims: () => people.get(sub) },
  });
  const serve = provider.callback();

  // Tests keep the directory at /people, and pass the login page by naming someone.
  return async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, issuer);
    const accountId = searchParams.get("sub");
    if (pathname === "/people") {
      people.set(accountId, request.method === "PUT" ? await json(request) : undefined);
      return response.end();
    }
    if (!pathname.startsWith("/interaction/")) return serve(request, response);
    const { params } = await provider.interactionDetails(request, response);
    const grant = new provider.Grant({ accountId, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, result);
  };
}

export default async function setUp(project) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${server.address().port}`;
  // Made on first use, so that a run of other tests does not pay for it.
  let handler: ReturnType<typeof createHandler> | undefined;
  server.on("request", async (request, response) => {
    handler ??= createHandler(issuer);
    await (await handler)(request, response);
  });
  project.provide("oidcIssuer", issuer);
  return () => server.close().closeAllConnections();
}
