import { expect, it, vi } from "vitest";
import deployed from "../../src/index.ts";
import { uniqueEmail } from "../support/fixtures.ts";
import { client, ORIGIN, ok, stranger } from "../support/http.ts";
import { linkTokenFor } from "../support/jobs.ts";
import { useSettings } from "../support/settings.ts";
import { createExecutionContext, env, waitOnExecutionContext } from "../support/workerd.ts";
import { AUTH, askToMove, holding, mailed, PASSWORD } from "./helpers.ts";

const SETUP_TOKEN = "a setup token for this test";

/** Every table but the local mailbox, which stands for people's own inboxes, and all of KV. */
async function everythingStored() {
  const { results } = await env.DB.prepare(
    "select name from sqlite_schema where type = 'table' and name not glob '_*' and name not like '%mailbox%'",
  ).all();
  const tables = await env.DB.batch(
    results.map(({ name }) => env.DB.prepare(`select * from ${name}`)),
  );
  return JSON.stringify([tables.map((table) => table.results), await env.KV.list()]);
}

it("keeps secrets out of tables, jobs, the audit trail, KV and the log", async () => {
  useSettings({ SETUP_TOKEN });
  const logged = ["info", "warn", "error"].map((level) =>
    vi.spyOn(console, level).mockImplementation(() => {}),
  );
  const talkative = { ...env, LOG_LEVEL: "info" };
  async function loggedPost(path, body, token = "") {
    const headers = { "content-type": "application/json", authorization: `Bearer ${token}` };
    const request = new Request(ORIGIN + path, {
      method: "POST",
      headers,
      body: JSON.stringify(body),
    });
    const execution = createExecutionContext();
    const reply = await (await deployed.fetch(request, talkative, execution)).json();
    await waitOnExecutionContext(execution);
    return reply;
  }

  const [email, invitee] = [uniqueEmail(), uniqueEmail()];
  const first = await loggedPost("/api/v1/setup", {
    token: SETUP_TOKEN,
    email,
    password: PASSWORD,
  });
  const session = await loggedPost(`${AUTH}/refresh`, { refreshToken: first.refreshToken });
  const admin = holding(session);
  const bot = await loggedPost(
    "/api/v1/api-tokens",
    { name: "Bot", roles: ["admin"] },
    admin.token,
  );
  await ok(client(bot.token).post("/api/v1/invitations", { emails: [invitee], roles: ["judge"] }));
  await loggedPost(`${AUTH}/login`, { email, password: "a mistyped password" });
  const invitation = await linkTokenFor(invitee, "invitation");
  const secrets = [
    SETUP_TOKEN,
    PASSWORD,
    "a mistyped password",
    bot.token,
    invitation,
    ...[first, session].flatMap(({ accessToken, refreshToken }) => [accessToken, refreshToken]),
    await mailed("reset-password", email),
    await mailed("sign-in", email),
    await askToMove(admin, uniqueEmail()),
  ];

  const stored = await everythingStored();
  const log = JSON.stringify(logged.map((spy) => spy.mock.calls));
  const lists = ["me", "me/sessions", "accounts", "api-tokens", "invitations", "audit-trail"];
  const shown = JSON.stringify([
    await ok(stranger.post("/api/v1/invitations/preview", { token: invitation })),
    ...(await Promise.all(lists.map((list) => ok(admin.get(`/api/v1/${list}`))))),
  ]);
  expect(stored).toContain("invitation.sent");
  expect(log).toContain("/api/v1/auth/login");
  expect(secrets.filter((secret) => (stored + log + shown).includes(secret))).toEqual([]);
  expect(shown + log).not.toContain("scrypt");
});
