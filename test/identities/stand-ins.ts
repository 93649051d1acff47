import { createHash } from "node:crypto";
import { Hono } from "hono";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { useSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";

const codes = new Map();
const tokens = new Map();

/** A visit on which `user` agrees. */
export const agreeing = (user) => (url) => {
  const asked = Object.fromEntries(new URL(url).searchParams);
  const code = crypto.randomUUID();
  codes.set(code, { user, asked });
  return { code, state: asked.state };
};

/** A code works once, with its verifier and its redirect. */
async function redeem(c) {
  const form = await c.req.parseBody();
  const { user, asked } = codes.get(form.code) ?? {};
  codes.delete(form.code);
  const challenge =
    form.code_verifier && createHash("sha256").update(form.code_verifier).digest("base64url");
  const fits =
    user && asked.code_challenge === challenge && asked.redirect_uri === form.redirect_uri;
  if (!fits) return undefined;
  const token = crypto.randomUUID();
  tokens.set(`Bearer ${token}`, user);
  return { user, asked, reply: { access_token: token, token_type: "bearer" } };
}

const userOf = (c) => tokens.get(c.req.header("authorization"));

export function useGitHub() {
  useSettings({ GITHUB_CLIENT_ID: "id", GITHUB_CLIENT_SECRET: "github-secret" });
  const site = new Hono().post("/login/oauth/access_token", async (c) => {
    const isKnown = (await c.req.parseBody()).client_secret === "github-secret";
    const error = isKnown ? "bad_verification_code" : "incorrect_client_credentials";
    const reply = (isKnown && (await redeem(c))?.reply) || { error };
    const wantsJson = c.req.header("accept") === "application/json";
    return wantsJson ? c.json(reply) : c.text(String(new URLSearchParams(reply)));
  });
  const api = new Hono()
    .use((c, next) => (c.req.header("user-agent") && userOf(c) ? next() : c.json({}, 403)))
    .get("/user", (c) => c.json({ id: userOf(c).id, name: null }))
    .get("/user/emails", (c) => {
      const [page, size] = [Number(c.req.query("page")), Number(c.req.query("per_page") ?? 30)];
      return c.json(userOf(c).emails.slice((page - 1) * size, page * size));
    });
  standIn("github.com", site);
  standIn("api.github.com", api);
}

async function tokenEndpoint(c, more = () => ({})) {
  const grant = await redeem(c);
  if (!grant) return c.json({ error: "invalid_grant" }, 400);
  return c.json({ ...grant.reply, ...(await more(grant)) });
}

export function useMyMlh() {
  useSettings({ MYMLH_CLIENT_ID: "id", MYMLH_CLIENT_SECRET: "mymlh-secret" });
  standIn(
    "my.mlh.io",
    new Hono().post("/oauth/token", (c) => tokenEndpoint(c)),
  );
  const api = new Hono().get("/v4/users/me", (c) => {
    const { education, ...user } = userOf(c);
    return c.json(c.req.query("expand[]") === "education" ? { ...user, education } : user);
  });
  standIn("api.mlh.com", api);
}

/** Google with a new signing key, as after a rotation. */
export async function useGoogle() {
  useSettings({
    GOOGLE_CLIENT_ID: "web",
    GOOGLE_CLIENT_SECRET: "google-secret",
    GOOGLE_OTHER_CLIENT_IDS: "ios",
    GOOGLE_STAFF_DOMAIN: "Staff.example.com",
  });
  const kid = crypto.randomUUID();
  const { privateKey, publicKey } = await generateKeyPair("RS256");
  const keys = [{ ...(await exportJWK(publicKey)), kid }];
  const sign = (claims) => {
    const usual = { iss: "accounts.google.com", aud: "web", exp: Date.now() / 1000 + 3600 };
    return new SignJWT({ ...usual, sub: crypto.randomUUID(), email_verified: true, ...claims })
      .setProtectedHeader({ alg: "RS256", kid })
      .sign(privateKey);
  };
  const certs = new Hono().get("/oauth2/v3/certs", (c) =>
    c.json({ keys }, 200, { "cache-control": "public, max-age=20000" }),
  );
  const withIdToken = async ({ user, asked }) => ({
    id_token: await sign({ nonce: asked.nonce, ...user }),
  });
  standIn(
    "oauth2.googleapis.com",
    new Hono().post("/token", (c) => tokenEndpoint(c, withIdToken)),
  );
  return { sign, keyCalls: standIn("www.googleapis.com", certs) };
}
