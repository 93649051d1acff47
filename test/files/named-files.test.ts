import { describe, expect, it } from "vitest";
import { newEvent } from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { env } from "../support/workerd.ts";

const urlOf = (event, address) => `${event.url}/named-files/${address}`;

const put = (event, address, raw, type = "text/plain") =>
  event.organizer.put(urlOf(event, address), undefined, { raw, headers: { "content-type": type } });

const objectsOf = async (event) => (await env.FILES.list({ prefix: `named/${event.id}/` })).objects;

describe("named files", () => {
  it("puts, replaces, gets and deletes, leaving no object behind", async () => {
    const event = await newEvent();
    const url = urlOf(event, "docs/map.txt");
    const racing = ["a", "b", "c"].map((text) => put(event, "docs/map.txt", text));
    expect(await tally(racing)).toEqual({ 200: 3 });
    expect(await ok(put(event, "docs/map.txt", "last"))).toMatchObject({
      name: "map.txt",
      size: 4,
    });
    expect((await event.organizer.get(url)).text).toBe("last");
    expect(await objectsOf(event)).toHaveLength(1);

    expect(await outcome(event.organizer.delete(url))).toBe("204");
    expect(await objectsOf(event)).toEqual([]);
    expect(await outcome(event.organizer.get(url))).toBe("404 named_file_not_found");
    expect(await outcome(event.organizer.delete(url))).toBe("404 named_file_not_found");
  });

  it("lists by bucket and in pages, one event's files only", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    for (const address of ["b/1", "a/2", "a/1"]) await ok(put(event, address, "x"));
    await ok(put(other, "a/3", "x"));
    const list = (query) => ok(event.organizer.get(`${event.url}/named-files?${query}`));
    const addresses = ({ items }) => items.map(({ bucket, name }) => `${bucket}/${name}`);
    const first = await list("limit=2");
    expect(addresses(first)).toEqual(["a/1", "a/2"]);
    expect(addresses(await list(`cursor=${first.nextCursor}`))).toEqual(["b/1"]);
    expect(addresses(await list("bucket=b"))).toEqual(["b/1"]);
    expect(await outcome(other.organizer.get(urlOf(event, "a/1")))).toBe("403 forbidden");
  });

  it.each(["text/html", "image/svg+xml"])("never serves %s as a page", async (type) => {
    const event = await newEvent();
    const address = `site/${encodeURIComponent('é"; x.html')}`;
    await ok(put(event, address, "<script>alert(1)</script>", type));
    expect(
      Object.fromEntries((await event.organizer.get(urlOf(event, address))).headers),
    ).toMatchObject({
      "content-type": "application/octet-stream",
      "content-disposition": `attachment; filename="___ x.html"; filename*=UTF-8''%C3%A9%22%3B%20x.html`,
      "content-security-policy": "default-src 'none'; sandbox",
      "x-content-type-options": "nosniff",
    });
  });

  it("refuses a bad address and a file over 25 MB", async () => {
    const event = await newEvent();
    for (const address of ["docs/..%2Fup", "docs/a%0Ab", "no%20spaces/a"]) {
      expect(await outcome(put(event, address, "x"))).toBe("400 invalid_input");
    }
    expect(await outcome(put(event, "a/b", new Uint8Array(25_000_001)))).toBe("413 body_too_large");
    expect(await objectsOf(event)).toEqual([]);
  });
});
