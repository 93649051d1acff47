import { beforeEach, describe, expect, it, vi } from "vitest";
import deployed from "../../src/index.ts";
import { HOUR, MINUTE } from "../../src/platform/time.ts";
import { loseWakeUps } from "../faults/injector.ts";
import { faults } from "../support/applying.ts";
import { advanceClock } from "../support/clock.ts";
import { applicant, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ORIGIN, ok, outcome, stranger } from "../support/http.ts";
import { jobsSettled, runCron } from "../support/jobs.ts";
import { standIn, UNREACHABLE } from "../support/stand-ins.ts";
import { createExecutionContext, env } from "../support/workerd.ts";
import { hookAt, verified } from "./support.ts";

const answering = (status, headers) => () => new Response(null, { status, headers });

async function hooked() {
  const event = await newEvent();
  return { event, staff: event.organizer, hook: await hookAt(event, ["registration"]) };
}

beforeEach(() => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
});

describe("a delivery", () => {
  it("is retried under one id, with a fresh signature, no sooner than the receiver asks", async () => {
    const { event, hook } = await hooked();
    hook.answer = answering(429, { "retry-after": "600" });
    await applicant(event);
    expect(await hook.deliveries()).toMatchObject([{ status: "pending", attempts: 1 }]);
    hook.answer = answering(200);
    advanceClock(9 * MINUTE);
    expect(await hook.deliveries()).toMatchObject([{ attempts: 1 }]);
    advanceClock(2 * MINUTE);
    const [{ id, status }] = await hook.deliveries();
    expect(status).toBe("sent");
    expect(hook.calls.map(({ headers }) => headers["webhook-id"])).toEqual([id, id]);
    expect(verified(hook.secret, hook.calls[1])).toEqual(JSON.parse(hook.calls[0].text));
  });

  it("is tried for about three days", async () => {
    const { event, hook } = await hooked();
    hook.answer = answering(503);
    await applicant(event);
    const start = Date.now();
    const due = env.DB.prepare("select due_at from jobs where id = ?");
    for (let [job] = await hook.deliveries(); job.status === "pending"; ) {
      advanceClock((await due.bind(job.id).first("due_at")) - Date.now());
      [job] = await hook.deliveries();
    }
    expect(hook.calls).toHaveLength(24);
    expect((Date.now() - start) / HOUR).toBeGreaterThan(60);
    expect((Date.now() - start) / HOUR).toBeLessThan(77.4);
  });

  it("that is slow holds up no sign-in link, though no other consumer starts", async () => {
    const { event, hook } = await hooked();
    const { email } = await applicant(event);
    await jobsSettled();
    loseWakeUps();
    await applicant(event);
    await runCron();
    const answer = { status: undefined };
    hook.answer = async () =>
      new Response(null, { status: await vi.waitUntil(() => answer.status, 60_000) });
    const consumer = runCron();
    await vi.waitUntil(() => hook.calls.length === 2, 60_000);

    await ok(stranger.post("/api/v1/auth/sign-in-link", { email }));
    const hasLink = async () =>
      (await ok(stranger.get(`/dev/mail?to=${email}`)))[0]?.text.includes("/links/sign-in");
    await vi.waitUntil(hasLink, 60_000);
    answer.status = 204;
    await consumer;
    expect(await hook.deliveries()).toMatchObject([{ status: "sent" }, { status: "sent" }]);
  });

  it("follows no redirect, and is dropped once its webhook is deleted", async () => {
    const { event, staff, hook } = await hooked();
    const fetching = vi.spyOn(globalThis, "fetch");
    hook.answer = answering(307, { location: `https://${hook.host}/moved` });
    await applicant(event);
    expect((await hook.deliveries())[0].lastError).toContain("307");
    expect(fetching.mock.calls[0][1].redirect).toBe("manual");
    await ok(staff.delete(hook.path));
    advanceClock(HOUR);
    await jobsSettled();
    expect(hook.calls).toHaveLength(1);
  });

  it("switches the webhook off at a 410, until staff switch it on", async () => {
    const { event, staff, hook } = await hooked();
    hook.answer = answering(410);
    await applicant(event);
    await jobsSettled();
    await applicant(event);
    expect(await hook.deliveries()).toMatchObject([{ status: "failed" }]);
    expect((await ok(staff.get(`${event.url}/webhooks`))).items).toMatchObject([
      { enabled: false },
    ]);
    hook.answer = answering(204);
    await ok(staff.patch(hook.path, { enabled: true }));
    await applicant(event);
    expect(await hook.deliveries()).toMatchObject([{ status: "sent" }, { status: "failed" }]);
  });

  it("reaches one receiver once, though another is down", async () => {
    const { event, staff, hook } = await hooked();
    const down = await hookAt(event, ["registration"]);
    standIn(down.host, UNREACHABLE);
    await applicant(event);
    await jobsSettled();
    advanceClock(MINUTE);
    expect(await down.deliveries()).toMatchObject([{ status: "pending", attempts: 2 }]);
    expect(await hook.types()).toEqual(["registration.created"]);
    expect(await ok(staff.post(`${down.path}/test`))).toMatchObject({
      delivered: false,
      status: null,
    });
    await ok(staff.delete(down.path));
  });
});

describe("a secret", () => {
  it("is shown once, and is nowhere in the database", async () => {
    const { event, staff, hook } = await hooked();
    const tables = ["webhooks", "audit_trail"].map((name) =>
      env.DB.prepare(`select * from ${name}`),
    );
    const stored = JSON.stringify(await env.DB.batch(tables));
    const { text } = await staff.get(`${event.url}/webhooks`);
    expect(stored).toContain(hook.id);
    expect(stored + text).not.toContain(hook.secret.replace("whsec_", ""));
  });

  it("signs beside its successor for a day, or not at all if staff say so", async () => {
    const { staff, hook } = await hooked();
    async function accepted(...secrets) {
      expect(await ok(staff.post(`${hook.path}/test`))).toMatchObject({ delivered: true });
      return secrets.map((secret) => {
        try {
          return verified(secret, hook.calls.at(-1)).type === "webhook.test";
        } catch {
          return false;
        }
      });
    }
    const second = (await ok(staff.post(`${hook.path}/rotate`, {}))).secret;
    expect(await accepted(hook.secret, second)).toEqual([true, true]);
    advanceClock(25 * HOUR);
    expect(await accepted(hook.secret, second)).toEqual([false, true]);
    const third = (await ok(staff.post(`${hook.path}/rotate`, { overlapHours: 0 }))).secret;
    expect(await accepted(second, third)).toEqual([false, true]);
  });
});

// These only register addresses. Nothing is sent, and a stray call would fail the test.
describe("an address", () => {
  const topics = ["scan"];

  it("must be public and HTTPS, on creation and on change", async () => {
    const { event, staff, hook } = await hooked();
    for (const url of [
      "not a url",
      "http://example.com/in",
      "https://user:password@example.com/in",
      "https://192.0.2.1/in",
      "https://3221225985/in",
      "https://[2001:db8::1]/in",
      "https://printer/in",
      "https://printer.local./in",
      "https://example.INTERNAL/in",
    ]) {
      const refusal = { url: "invalid" };
      expect(await faults(staff.post(`${event.url}/webhooks`, { url, topics })), url).toEqual(
        refusal,
      );
      expect(await faults(staff.patch(hook.path, { url })), url).toEqual(refusal);
    }
  });

  it("may be loopback in local mode only", async () => {
    const { url: path, organizer } = await newEvent();
    for (const url of ["http://127.0.0.1:3000/in", "https://localhost/in"]) {
      const body = { url, topics, enabled: false };
      expect(await outcome(organizer.post(`${path}/webhooks`, body))).toBe("201");
      const request = new Request(`${ORIGIN}${path}/webhooks`, {
        method: "POST",
        headers: { authorization: `Bearer ${organizer.token}`, "content-type": "application/json" },
        body: JSON.stringify(body),
      });
      const response = await deployed.fetch(request, env, createExecutionContext());
      expect((await response.json()).errors).toMatchObject([{ field: "url" }]);
    }
  });
});

it("lets nobody make, re-aim or rotate a webhook that carries what they cannot read", async () => {
  const { event, hook } = await hooked();
  const grants = ["integrations:manage", "projects:read"].map((action) => ({
    action,
    reach: "all",
  }));
  await ok((await theAdmin()).post("/api/v1/roles", { name: "integrator", grants }));
  const integrator = await person({ role: "integrator", event });
  const url = "https://own.example.com/in";
  const create = (topics) => integrator.post(`${event.url}/webhooks`, { url, topics });
  const own = await ok(create(["project"]));
  const refused = [
    create(["project", "rsvp"]),
    integrator.patch(`${event.url}/webhooks/${own.id}`, { topics: ["scan"] }),
    integrator.patch(hook.path, { url, topics: ["project"] }),
    integrator.post(`${hook.path}/rotate`, {}),
  ];
  expect(await Promise.all(refused.map(outcome))).toEqual(Array(4).fill("403 forbidden"));
  const other = await newEvent();
  const foreign = other.organizer.get(`${other.url}/webhooks/${hook.id}/deliveries`);
  expect(await outcome(foreign)).toBe("404 webhook_not_found");
});

it("stops a webhook when its keeper loses their role, until other staff take it over", async () => {
  const { event, staff, hook } = await hooked();
  const admin = await theAdmin();
  const { items } = await ok(admin.get(`${event.url}/role-bindings`));
  const binding = items.find(({ accountId }) => accountId === staff.id);
  await ok(admin.delete(`${event.url}/role-bindings/${binding.id}`));
  await applicant(event);
  expect(await hook.types()).toEqual([]);
  expect((await ok(admin.get(`${event.url}/webhooks`))).items).toMatchObject([{ enabled: false }]);

  await ok(admin.patch(hook.path, { enabled: true }));
  await applicant(event);
  expect(await hook.types()).toEqual(["registration.created"]);
});
