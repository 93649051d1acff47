import { describe, expect, it } from "vitest";
import { newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, send } from "../support/http.ts";

const typed = (type) => (type ? { "content-type": type } : {});

/** Bytes, since a body of text would bring a content type of its own. */
const raw = (text, type, more) => ({
  raw: new TextEncoder().encode(text),
  headers: { ...typed(type), ...more },
});

describe("a native route", () => {
  it("refuses for the event, access, query, size, type, syntax, depth and fields, in that order", async () => {
    const { url, organizer } = await newEvent();
    const outsider = await person();
    const refusal = async (who, path, text, type) => {
      const { body } = await who.patch(path, undefined, raw(text, type));
      return body.errors?.[0].field ?? body.code;
    };
    const [huge, open] = ["[".repeat(1_000_001), "[".repeat(40)];
    expect([
      await refusal(outsider, "/api/v1/events/nowhere?odd=1", huge, "text/plain"),
      await refusal(outsider, `${url}?odd=1`, huge, "text/plain"),
      await refusal(organizer, `${url}?odd=1`, huge, "text/plain"),
      await refusal(organizer, url, huge, "text/plain"),
      await refusal(organizer, url, open, "text/plain"),
      await refusal(organizer, url, open, "application/json"),
      await refusal(organizer, url, open + "]".repeat(40), "application/json"),
      await refusal(organizer, url, '{"name":1}', "application/json"),
    ]).toEqual([
      "event_not_found",
      "forbidden",
      "odd",
      "body_too_large",
      "unsupported_media_type",
      "malformed_json",
      "json_too_deep",
      "name",
    ]);
  });

  it.each([
    "application/json; charset=utf-8",
    "Application/JSON",
    "application/merge-patch+json",
    "application/json, application/json",
    "application/json charset=utf-8",
  ])("reads a body sent as %s, also under an idempotency key", async (type) => {
    const { url, organizer } = await newEvent();
    expect((await ok(organizer.patch(url, undefined, raw('{"name":"Zoë"}', type)))).name).toBe(
      "Zoë",
    );

    const announce = (text) =>
      organizer.post(
        `${url}/announcements`,
        undefined,
        raw(JSON.stringify({ text }), type, { "idempotency-key": "one" }),
      );
    const first = await ok(announce("Now"));
    expect(await ok(announce("Now"))).toEqual(first);
    expect((await announce("Later")).body.code).toMatch(/^idempotency/);
  });

  it.each([undefined, "text/plain", "multipart/form-data; boundary=x", "text/plain, text/html"])(
    "refuses a body sent as %s",
    async (type) => {
      const { url, organizer } = await newEvent();
      const reply = organizer.patch(url, undefined, raw('{"name":"New"}', type));
      expect(await outcome(reply)).toBe("415 unsupported_media_type");
    },
  );

  it.each([undefined, "application/json", "text/plain", "text/plain, text/html"])(
    "takes an empty body sent as %s for an empty object",
    async (type) => {
      const admin = await theAdmin();
      const { body } = await admin.post("/api/v1/events", undefined, { headers: typed(type) });
      expect(body.errors).toContainEqual(
        expect.objectContaining({ field: "slug", code: "required" }),
      );
    },
  );

  it("does not take a body of null for an empty one", async () => {
    const { url, organizer } = await newEvent();
    const { body } = await organizer.patch(url, undefined, raw("null", "application/json"));
    expect(body.errors).toMatchObject([{ field: "body", code: "invalid_type" }]);
  });

  it("uses the first value of a parameter that is given twice", async () => {
    const { url, organizer } = await newEvent();
    expect(await outcome(organizer.get(`${url}/teams?limit=1&limit=none`))).toBe("200");
    expect(await outcome(organizer.get(`${url}/teams?limit=none&limit=1`))).toBe(
      "400 invalid_input",
    );
  });
});

describe("CORS", () => {
  const corsOf = async (method, path, headers) => {
    const reply = await send(method, path, { headers });
    const lists = [...reply.headers]
      .filter(([name]) => name.startsWith("access-control-"))
      .map(([name, value]) => [name.replace("access-control-", ""), value.replaceAll(" ", "")]);
    expect(reply.headers.get("vary")).toMatch(/^Origin\b/);
    return { status: reply.status, ...Object.fromEntries(lists) };
  };
  const origin = "https://site.test";
  const allowed = {
    "allow-origin": origin,
    "allow-credentials": "true",
    "expose-headers": "X-Request-Id,Retry-After,Content-Disposition",
  };

  it("lets a trusted origin read replies and refusals", async () => {
    expect(await corsOf("GET", "/api/v1/events", { origin })).toEqual({ status: 200, ...allowed });
    expect(await corsOf("GET", "/api/v1/me", { origin })).toEqual({ status: 401, ...allowed });
  });

  it("answers a trusted origin's preflight", async () => {
    const headers = { origin, "access-control-request-headers": "authorization, content-type" };
    expect(await corsOf("OPTIONS", "/api/v1/me", headers)).toEqual({
      status: 204,
      ...allowed,
      "allow-methods": "GET,POST,PUT,PATCH,DELETE",
      "allow-headers": "authorization,content-type",
      "max-age": "7200",
    });
  });

  it("gives nobody else a CORS header", async () => {
    const other = { origin: "https://elsewhere.test" };
    expect(await corsOf("GET", "/api/v1/events", other)).toEqual({ status: 200 });
    expect(await corsOf("OPTIONS", "/api/v1/events", other)).toEqual({ status: 204 });
    expect(await corsOf("GET", "/api/v1/events", {})).toEqual({ status: 200 });
    expect(await corsOf("OPTIONS", "/api/v1/events", {})).toEqual({ status: 404 });
  });
});
