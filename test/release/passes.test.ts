// The passes in the JSON file were issued by 0.1.0, under the tests' secret. Never make them anew.
import { createHmac } from "node:crypto";
import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { deriveKey } from "../../src/platform/secrets.ts";
import { DAY, MINUTE, SECOND } from "../../src/platform/time.ts";
import { useDiscord } from "../discord/stand-in.ts";
import { eventWith } from "../phases/support.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import { person, system } from "../support/fixtures.ts";
import { client, ORIGIN, ok, outcome, stranger } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import issued from "./passes-0.1.0.json" with { type: "json" };

const [ACCOUNT, EVENT, PHASE] = ["a", "e", "f"].map((digit) => digit.repeat(24));
const holder = client(issued.accessToken);
const CALLER = `/api/v1/phases/${PHASE}/caller`;

let event: Awaited<ReturnType<typeof eventWith>>;

// An event, its phase and its organizer, with the ids that the passes name.
beforeAll(async () => {
  event = await eventWith("application");
  await person({ id: ACCOUNT });
  const { results: tables } = await env.DB.prepare(
    "select name from sqlite_master where type = 'table' and sql like '%`event_id`%'",
  ).all();
  const statements = [
    "pragma defer_foreign_keys = on",
    `update events set id = '${EVENT}'`,
    ...tables.map(
      ({ name }) => `update ${name} set event_id = '${EVENT}' where event_id = '${event.id}'`,
    ),
    `update phases set id = '${PHASE}' where id = '${event.phases[0].id}'`,
    `update role_bindings set account_id = '${ACCOUNT}' where event_id = '${EVENT}'`,
  ];
  await env.DB.batch(statements.map((statement) => env.DB.prepare(statement)));
});

beforeEach(() => setClock(issued.issuedAt));

describe("what 0.1.0 issued", () => {
  it("uploads and downloads a file, each with its own URL, for 15 minutes", async () => {
    const pdf = { raw: "%PDF-1.7\n%%EOF", headers: { "content-type": "application/pdf" } };
    await ok(stranger.put(issued.uploadUrl, undefined, pdf));
    expect(await outcome(stranger.get(issued.uploadUrl))).toBe("401 invalid_token");
    advanceClock(15 * MINUTE - 1);
    expect((await stranger.get(issued.downloadUrl)).text).toBe(pdf.raw);
    advanceClock(1);
    expect(await outcome(stranger.get(issued.downloadUrl))).toBe("401 token_expired");
  });

  it("names the holder of a phase token", async () => {
    expect((await ok(client(issued.phaseToken).get(CALLER))).accountId).toBe(ACCOUNT);
  });

  it("finishes linking Discord, and returns to a page whose name is not ASCII", async () => {
    const { code } = await useDiscord().consent(event, holder, "42");
    const query = new URLSearchParams({ code, state: issued.discordState });
    const { headers } = await holder.get(`/api/v1/discord/callback?${query}`);
    expect(decodeURI(headers.get("location"))).toBe(`${ORIGIN}/après/李明`);
  });

  it("unsubscribes an address that is not ASCII, nine years on", async () => {
    advanceClock(9 * 365 * DAY);
    await ok(stranger.post(issued.unsubscribeUrl));
    const { results } = await env.DB.prepare("select email, scope from mail_opt_outs").all();
    expect(results).toEqual([{ email: "zoë@example.com", scope: EVENT }]);
  });
});

describe("a pass", () => {
  const decoded = (token) => JSON.parse(Buffer.from(token.split(".")[1], "base64url").toString());
  const encoded = (part) => Buffer.from(JSON.stringify(part)).toString("base64url");
  const claims = decoded(issued.phaseToken);
  const using = (token) => outcome(client(token).get(CALLER));

  function phaseToken(payload, { alg = "HS256", hash = "sha256", purpose = "phase" } = {}) {
    const text = `${encoded({ alg, typ: "JWT" })}.${encoded(payload)}`;
    const key = deriveKey(system().settings, `token:${purpose}`);
    return `hdp_${text}.${createHmac(hash, key).update(text).digest("base64url")}`;
  }

  it("holds the claims that it held in 0.1.0", async () => {
    useDiscord();
    const flow = holder.post(`${event.url}/me/discord/flows`, { redirectTo: "/après/李明" });
    const state = new URL((await ok(flow)).url).searchParams.get("state");
    expect(decoded(state)).toEqual(decoded(issued.discordState));
    const { token } = await ok(holder.post(`/api/v1/phases/${PHASE}/tokens`));
    expect(decoded(token)).toEqual(claims);
  });

  it("is refused unless it is whole, HS256, of its kind and with an end", async () => {
    const sound = phaseToken(claims);
    expect(await using(sound)).toBe("200");
    const unsigned = phaseToken(claims, { alg: "none" }).replace(/[^.]+$/, "");
    const unsound = {
      "no algorithm": unsigned,
      "no algorithm, two parts": unsigned.slice(0, -1),
      "no algorithm, yet signed": phaseToken(claims, { alg: "none" }),
      "another algorithm": phaseToken(claims, { alg: "HS512", hash: "sha512" }),
      "another kind": phaseToken(claims, { purpose: "unsubscribe" }),
      "another kind, expired": phaseToken({ ...claims, exp: 1 }, { purpose: "unsubscribe" }),
      "no end": phaseToken({ ...claims, exp: undefined }),
      "an end that is text": phaseToken({ ...claims, exp: "never" }),
      "not yet begun": phaseToken({ ...claims, nbf: claims.iat + 1 }),
      "no claims": phaseToken(null),
      "a fourth part": `${sound}.more`,
      "a cut signature": sound.slice(0, -2),
      "not JSON": "hdp_abc.def.ghi",
      "not base64": "hdp_a.b.c",
    };
    for (const [fault, token] of Object.entries(unsound)) {
      expect(await using(token), fault).toBe("401 invalid_token");
    }
  });

  it("ends at its second, with no grace", async () => {
    setClock(claims.exp * SECOND - 1);
    expect(await using(issued.phaseToken)).toBe("200");
    advanceClock(1);
    expect(await using(issued.phaseToken)).toBe("401 token_expired");
    expect(await using(phaseToken({ ...claims, exp: 0 }))).toBe("401 token_expired");
  });
});
