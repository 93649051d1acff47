import { Hono } from "hono";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { callService } from "../../src/services/http.ts";
import { baseUrl, defineService } from "../../src/services/service.ts";
import { setClock } from "../support/clock.ts";
import { standIn, UNREACHABLE } from "../support/stand-ins.ts";

const KEY = "key-that-must-stay-secret";

function call(handler, options = {}) {
  const calls = standIn("service.test", new Hono().all("/thing", handler));
  const result = callService("Example", {
    url: "https://service.test/thing",
    headers: { authorization: `Bearer ${KEY}` },
    reply: z.object({ id: z.string() }),
    ...options,
  }).catch((error) => error);
  return Object.assign(result, { calls });
}

describe("calling a service", () => {
  it("sends a form with a query, and parses the reply", async () => {
    const options = { form: { a: "x&y", b: undefined }, query: { page: 2 } };
    const pending = call((c) => c.json({ id: "1", more: true }), options);
    expect(await pending).toEqual({ id: "1" });
    expect(pending.calls).toMatchObject([
      { method: "POST", url: "https://service.test/thing?page=2", text: "a=x%26y" },
    ]);
  });

  it.each([
    ["1.5", 1500],
    ["Fri, 01 Jan 2027 00:01:00 GMT", 60_000],
    ["soon", undefined],
  ])("reads a 429 with Retry-After: %s", async (header, retryAfterMs) => {
    setClock("2027-01-01T00:00:00Z");
    const { failure } = await call((c) => c.text("slow down", 429, { "retry-after": header }));
    expect(failure).toEqual({ status: 429, retryable: true, throttled: true, retryAfterMs });
  });

  it.each([
    [400, false],
    [408, true],
    [502, true],
  ])("judges whether a %i is worth a retry", async (status, retryable) => {
    expect((await call((c) => c.html("<h1>No</h1>", status))).failure).toMatchObject({ retryable });
  });

  it("follows no redirect", async () => {
    let mode = "";
    const error = await call((c) => {
      mode = c.req.raw.redirect;
      return c.redirect("https://service.test/other");
    });
    expect([mode, error.failure.status]).toEqual(["manual", 302]);
  });

  it("finds an error in a 200, and strikes the key from it", async () => {
    const explain = (body) => (body.ok ? undefined : { message: body.error });
    const error = await call((c) => c.json({ ok: false, error: `bad key ${KEY}` }), { explain });
    expect(error.message).toBe("Example: answered 200: bad key [hidden]");
  });

  it("names where a reply is not as expected", async () => {
    expect((await call((c) => c.json({ id: 1 }))).message).toMatch(/not as expected, at id$/);
  });

  it("gives up on a service that is silent or down", async () => {
    const silent = await call(() => new Promise(() => {}), { timeoutMs: 20 });
    expect(silent.failure).toEqual({ retryable: true, reason: "timeout" });
    standIn("service.test", UNREACHABLE);
    await expect(
      callService("Example", { url: "https://service.test", reply: z.unknown() }),
    ).rejects.toThrow("Example: could not be reached");
  });
});

describe("a service's settings", () => {
  const service = defineService({
    name: "Example",
    purpose: "An example.",
    settings: z.object({ ID: z.string(), KEY: z.string(), URL: baseUrl("https://service.test") }),
  });

  it("are off, incomplete or ready", () => {
    expect(service.ifSetUp({ ID: "" })).toBeUndefined();
    expect(() => service.settings({})).toThrow("ID is not set; KEY is not set.");
    expect(() => service.ifSetUp({ ID: "a" })).toThrow("KEY is not set.");
    expect(service.status({ ID: "a" })).toMatchObject({
      state: "incomplete",
      problems: ["KEY is not set"],
    });
    const env = { ID: "a", KEY, URL: "https://other.test/v1/" };
    expect(service.settings(env).URL).toBe("https://other.test/v1");
    expect(service.status(env).state).toBe("ready");
    expect(JSON.stringify(service.status(env))).not.toContain(KEY);
  });
});
