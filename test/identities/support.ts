import { client, ok, stranger } from "../support/http.ts";

export const PROVIDERS = "/api/v1/auth/providers";
export const CALLBACK = "https://site.test/callback";

/** Signs in as a front end would. `visit` is given the provider's URL, and returns its answer. */
export async function signInAt(name, visit) {
  const { url } = await ok(stranger.post(`${PROVIDERS}/${name}/flows`, { callbackUrl: CALLBACK }));
  return stranger.post(`${PROVIDERS}/${name}/sessions`, await visit(url));
}

export async function linkAt(name, who, visit) {
  const flow = { provider: name, callbackUrl: CALLBACK };
  const { url } = await ok(who.post("/api/v1/me/identities/flows", flow));
  return who.post("/api/v1/me/identities", { provider: name, ...(await visit(url)) });
}

/** The roles that the tokens' owner holds beyond everybody's, as `role@eventId`. */
export async function rolesOf({ accessToken }) {
  const { roles } = await ok(client(accessToken).get("/api/v1/me"));
  return roles.slice(1).map(({ role, eventId }) => `${role}@${eventId}`);
}
