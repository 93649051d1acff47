import { beforeAll, describe, expect, it, vi } from "vitest";
import { crowd, newEvent, theAdmin } from "../support/fixtures.ts";
import { fetchWorker, ORIGIN, ok, stranger } from "../support/http.ts";
import { env } from "../support/workerd.ts";

const SIZE = 2100;

const event = { url: "" };
const admin = { ...stranger };
let base = "";

beforeAll(async () => {
  const made = await newEvent({ seats: 1200, waitlistSize: 100 });
  Object.assign(event, made);
  Object.assign(admin, await theAdmin());
  base = `/e/${made.slug}`;
  await crowd(made, 1400, { age: 20 });
  await crowd(made, SIZE - 1400, { age: 30 });
});

const distinct = (list, key) => [list.length, new Set(list.map((item) => item[key])).size];

describe("a list of several pages has everyone once", () => {
  it("in LCS's read and aggregation", async () => {
    const { body } = await ok(admin.post(`${base}/read`, { query: { first_name: "Ada" } }));
    expect(distinct(body, "email")).toEqual([SIZE, SIZE]);
    const query = [{ $match: { first_name: "Ada" } }, { $count: "people" }];
    const counted = await ok(admin.post(`${base}/read`, { aggregate: true, query }));
    expect(counted.body).toEqual([{ people: SIZE }]);
  });

  it("in HackerAPI's search, in the order asked for", async () => {
    const query = "model=hacker&q=[]&sort=desc&sort_by=age&expand=true";
    const { data } = await ok(admin.get(`${base}/api/search?${query}`));
    expect(distinct(data, "id")).toEqual([SIZE, SIZE]);
    expect(data.map(({ accountId }) => accountId.age).join()).toMatch(/^(30,){700}(20,){1399}20$/);
  });

  it("in Hack the 6ix's get, also on a later page of its own", async () => {
    const get = async (body) => (await ok(admin.post(`${base}/api/get/user`, body))).message;
    const filter = { "groups.hacker": true };
    const users = await get({ filter });
    expect(distinct(users, "_id")).toEqual([SIZE, SIZE]);
    expect(await get({ filter, size: 1050, page: 2 })).toEqual(users.slice(1050));
    expect(await get({ filter, size: 3 })).toEqual(users.slice(0, 3));
  });

  it("in Hack the 6ix's ranks and assignment", async () => {
    const ranks = await ok(admin.get(`${base}/api/action/getRanks`));
    expect(distinct(ranks.message, "id")).toEqual([SIZE, SIZE]);
    await ok(admin.post(`${event.url}/decisions/assign`, { includeUngraded: true }));
    const { message } = await ok(admin.post(`${base}/api/action/assignApplicationStatus`, {}));
    const groups = Object.values(message);
    expect(groups.map(({ length }) => length)).toEqual([1200, 100, 800, 0]);
    expect(groups.flat().map(({ id }) => id)).toEqual(ranks.message.map(({ id }) => id));
  });
});

it("reads a long list as the client does, and breaks off where D1 fails", async () => {
  const headers = { authorization: `Bearer ${admin.token}` };
  const response = await fetchWorker(`${ORIGIN}${base}/api/action/getRanks`, { headers });
  expect(response.headers.get("x-d1-usage")).toContain("trips=3;");
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  vi.spyOn(env.DB, "batch").mockRejectedValue(new Error("D1 is gone."));
  await expect(Array.fromAsync(response.body)).rejects.toThrow("The download broke off.");
  expect(logged).toHaveBeenCalledOnce();
  vi.restoreAllMocks();
});
