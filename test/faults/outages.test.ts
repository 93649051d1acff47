import { describe, expect, it } from "vitest";
import deployed from "../../src/index.ts";
import { save } from "../support/applying.ts";
import { applicant, newEvent, person } from "../support/fixtures.ts";
import { ORIGIN, ok, outcome, stranger } from "../support/http.ts";
import { createExecutionContext, env } from "../support/workerd.ts";
import { down, expectClean503, LOST, OVERLOADED, withFault } from "./injector.ts";
import { logIn, member } from "./members.ts";

const MESSAGE = "Storage did not answer. Try again shortly.";

it.each([
  ["native", "/api/v1/me", { status: 503, detail: MESSAGE, requestId: expect.any(String) }],
  ["Hack the 6ix", "/api/action/profile", { status: 503, message: MESSAGE }],
  ["Los Altos", "/registration/v1/list", { message: MESSAGE }],
  ["LCS", "/dayof-slack", { statusCode: 503, body: MESSAGE }],
  ["HackerAPI", "/api/hacker/self", { message: MESSAGE, data: {} }],
  ["League of Code", "/v1/parties/list", { status: "error", message: MESSAGE }],
  ["PROMPT", "/api/course_phase_types", { error: MESSAGE }],
])("%s answers an outage in its own envelope, and logs the cause", async (_, path, envelope) => {
  const who = await person();
  const { result, logged } = await withFault(down("DB", OVERLOADED), () => who.get(path));
  expectClean503(result);
  expect(result.body).toMatchObject(envelope);
  const requestId = result.headers.get("x-request-id");
  expect(logged).toMatchObject([{ requestId, binding: "DB", error: `DB: ${OVERLOADED}` }]);
});

describe("a read that D1 fails", () => {
  it.each([
    ["Network connection lost.", 503, 3],
    ["Internal error in D1 DB storage caused object to be reset.", 503, 3],
    ["D1 DB reset because its code was updated.", 503, 3],
    ["Cannot resolve D1 DB due to transient issue on remote node.", 503, 3],
    ["D1 DB is overloaded. Too many requests queued.", 503, 1],
    ["D1 DB storage operation exceeded timeout which caused object to be reset.", 503, 1],
    ["D1 DB's isolate exceeded its memory limit and was reset.", 503, 1],
    ["D1 DB exceeded its CPU time limit and was reset.", 503, 1],
    ["no such column: nothing: SQLITE_ERROR", 500, 1],
    ["UNIQUE constraint failed: teams.code: SQLITE_CONSTRAINT", 500, 1],
    ["bad JSON path: 'Network connection lost': SQLITE_ERROR", 500, 1],
    ["Too many API requests by single worker invocation.", 500, 1],
  ])("with %j is a %i after %i tries", async (message, status, tries) => {
    const fault = down("DB", `D1_ERROR: ${message}`);
    const { result, calls } = await withFault(fault, () => stranger.get("/api/v1/events"));
    expect([result.status, calls.length]).toEqual([status, tries]);
    expect(result.headers.has("retry-after")).toBe(status === 503);
  });

  it.each([
    ["bad SQL", () => env.DB.prepare("select nothing")],
    ["a value that cannot be bound", () => env.DB.prepare("select ?").bind(undefined)],
  ])("for real, on %s, is our fault", async (_, statement) => {
    const DB = { prepare: () => ({ bind: statement }), batch: (all) => env.DB.batch(all) };
    const request = new Request(`${ORIGIN}/api/v1/events`);
    const { result, logged } = await withFault(undefined, () =>
      deployed.fetch(request, { ...env, DB }, createExecutionContext()),
    );
    expect(result.status).toBe(500);
    expect(logged[0].error).toMatch(/SQLITE_ERROR|D1_TYPE_ERROR/);
  });

  it("once is retried unseen, while a write is never sent twice", async () => {
    const [event, who] = [await newEvent(), await person()];
    const failing = (number) =>
      withFault({ binding: "DB", number, when: "before", message: LOST }, () =>
        outcome(save(who, event, { firstName: "Ada" })),
      );
    const [write, read] = [await failing(2), await failing(1)];
    expect([write.result, write.calls.length]).toEqual(["503 storage_unavailable", 2]);
    expect([read.result, read.calls.length]).toEqual([expect.stringMatching(/^20/), 3]);
  });
});

it("needs KV only to list sessions", async () => {
  const [event, who] = [await newEvent(), await member()];
  await applicant(event);
  await withFault(down("KV"), async () => {
    const { refreshToken } = await ok(logIn(who));
    await ok(stranger.post("/api/v1/auth/refresh", { refreshToken }));
    await ok(event.organizer.get(`${event.url}/statistics`));
    expectClean503(await who.get("/api/v1/me/sessions"));
    await ok(who.post("/api/v1/auth/logout"));
    expect(await outcome(who.get("/api/v1/me"))).toBe("401 token_revoked");
  });
});

it("does not call a file missing because R2 is down", async () => {
  const { organizer, url } = await newEvent();
  const file = `${url}/named-files/maps/floor.txt`;
  await ok(organizer.put(file, undefined, { raw: "Upstairs" }));
  expectClean503((await withFault(down("FILES"), () => organizer.get(file))).result);
});
