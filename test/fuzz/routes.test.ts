import { expect, it, vi } from "vitest";
import { env } from "../support/workerd.ts";
import { Fuzzer } from "./fuzzer.ts";
import { NAMED_ROUTES } from "./routes.ts";
import { IS_LONG, isChosen, ONLY, SEED, TIMEOUT } from "./run.ts";
import { BUDGETED_ROUTES, budgetOf, EXCEPTIONS } from "./trip-budgets.ts";

const chosen = NAMED_ROUTES.filter(({ api, name }) => isChosen(`${api} ${name}`));

it.each([...Map.groupBy(chosen, ({ api }) => api)])(
  "%s: every route succeeds, none fails or exceeds its trip budget, and native replies match the document",
  async (api, routes) => {
    const fuzzer = await Fuzzer.start();
    for (const route of routes) await fuzzer.fuzz(route);
    const { counts, faults, neverSucceeded } = fuzzer;
    if (IS_LONG) console.log(`${api}, seed ${SEED}: ${JSON.stringify(counts)}`);
    expect.soft(faults.join("\n"), "faults").toBe("");
    expect(neverSucceeded.join("\n"), "routes that need a hint in hints/").toBe("");
    expect(counts.routesSucceeded + counts.routesRedirected).toBe(routes.length);
  },
  TIMEOUT,
);

it.skipIf(ONLY)("has no hint for a route that is gone", async () => {
  const names = NAMED_ROUTES.map(({ name }) => name);
  const { hints } = await Fuzzer.start();
  expect(Object.keys(hints).filter((name) => !names.includes(name))).toEqual([]);
});

it.skipIf(ONLY)("has no trip budget for a route that is gone", () => {
  const names = NAMED_ROUTES.map(({ name }) => name);
  expect(BUDGETED_ROUTES.filter((name) => !names.includes(name))).toEqual([]);
});

it.skipIf(ONLY)(
  "holds each way of calling a route to its budget, and needs each exception",
  async () => {
    const fuzzer = await Fuzzer.start();
    const needless = [];
    for (const route of NAMED_ROUTES) {
      const { name } = route;
      if (!(name in EXCEPTIONS) && !Array.isArray(fuzzer.hints[name])) continue;
      const most = Math.max(...(await fuzzer.tripsOfEachHint(route)));
      if (name in EXCEPTIONS && most <= budgetOf(name)) needless.push(name);
    }
    expect.soft(fuzzer.faults.join("\n"), "faults").toBe("");
    expect(needless, "exceptions in trip-budgets.ts that no hint needs").toEqual([]);
  },
);

it.skipIf(ONLY)("notices a 500, and says how to replay it", async () => {
  const fuzzer = await Fuzzer.start();
  vi.spyOn(env.FILES, "get").mockRejectedValue(new TypeError("A mistake of ours."));
  await fuzzer.fuzz(NAMED_ROUTES.find(({ name }) => name === "GET /api/gridfs"));
  expect(fuzzer.faults[0]).toMatch(/status 500.*A mistake of ours.*FUZZ_ONLY='hackthe6ix GET/s);
  expect(fuzzer.neverSucceeded).toHaveLength(1);
});

it.skipIf(ONLY)("notices a reply that departs from the document", async () => {
  const { departure } = await Fuzzer.start();
  const check = (status, type, body) =>
    departure(
      { method: "GET", path: "/api/v1/events" },
      { status, headers: new Headers({ "content-type": type }), body },
    );
  const page = { items: [], nextCursor: null };
  expect(check(200, "application/json", page)).toBeUndefined();
  expect(check(201, "application/json", page)).toMatch("status 201");
  expect(check(200, "text/plain", page)).toMatch("media type");
  expect(check(200, "application/json", { ...page, items: [{ id: 7 }] })).toMatch("#/items/0");
  expect(check(400, "application/problem+json", { status: 400 })).toMatch("required");
});
