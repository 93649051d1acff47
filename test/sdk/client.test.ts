import { describe, expect, it } from "vitest";
import { ApiError, createClient, everyItem } from "../../src/sdk/index.ts";
import { newEvent, theAdmin } from "../support/fixtures.ts";
import { fetchWorker, ORIGIN } from "../support/http.ts";

const clientWith = (token) => createClient({ baseUrl: `${ORIGIN}/`, token, fetch: fetchWorker });

describe("the typed client", () => {
  it("fills in the path, body and token", async () => {
    const api = clientWith(async () => (await theAdmin()).token);
    await api.createEvent({ body: { slug: "spring", name: "Spring" } });
    const changed = await api.updateEvent({ event: "spring", body: { seats: 5 } });
    expect(changed).toMatchObject({ name: "Spring", seats: 5 });
    expect(await api.checkLiveness()).toBeUndefined();
  });

  it("throws a refusal with its code and fields", async () => {
    const api = clientWith((await theAdmin()).token);
    const error = await api.createEvent({ body: { slug: "No", name: "x" } }).catch((e) => e);
    expect(error).toBeInstanceOf(ApiError);
    expect(error).toMatchObject({
      status: 400,
      code: "invalid_input",
      errors: [{ field: "slug" }],
    });
  });

  it("keeps a parameter from reaching into the path", async () => {
    await expect(clientWith().getEvent({ event: "../presets" })).rejects.toMatchObject({
      code: "event_not_found",
    });
  });

  it("survives an error page that is not JSON", async () => {
    const fetch = async () => new Response("<h1>Bad gateway</h1>", { status: 502 });
    await expect(createClient({ baseUrl: ORIGIN, fetch }).listEvents()).rejects.toMatchObject({
      status: 502,
      code: "unexpected_reply",
    });
  });

  it("walks every page", async () => {
    await Promise.all([newEvent(), newEvent(), newEvent()]);
    const api = clientWith();
    const walked = await Array.fromAsync(
      everyItem((cursor) => api.listEvents({ query: { cursor, limit: 2 } })),
    );
    expect(walked.length).toBeGreaterThan(2);
    expect(walked).toEqual((await api.listEvents()).items);
  });
});
