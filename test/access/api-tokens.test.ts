import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { AUTH, standing } from "../accounts/helpers.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { newEvent, person, theAdmin } from "../support/fixtures.ts";
import { client, ok, outcome } from "../support/http.ts";
import { bindingOf, someoneWhoMay } from "./helpers.ts";

const request = (maker, fields, base = "/api/v1") =>
  maker.post(`${base}/api-tokens`, { name: "Bot", roles: ["organizer"], ...fields });

async function botOf(maker, fields, base) {
  const { id, token } = await ok(request(maker, fields, base));
  return { id, ...client(token) };
}

describe("an API token", () => {
  it("has its chosen roles at its event, until it is revoked", async () => {
    const [admin, event, other] = [await theAdmin(), await newEvent(), await newEvent()];
    const bot = await botOf(admin, {}, event.url);
    await ok(bot.patch(event.url, { name: "Renamed" }));
    expect(await outcome(bot.patch(other.url, { name: "No" }))).toBe("403 forbidden");
    expect(await outcome(bot.get(`${event.url}/api-tokens`))).toBe("403 forbidden");
    const { items } = await ok(admin.get(`${event.url}/api-tokens`));
    expect(items).toMatchObject([{ id: bot.id, roles: ["organizer"], expiresAt: null }]);

    const revokeAt = ({ url }) => outcome(admin.delete(`${url}/api-tokens/${bot.id}`));
    expect(await revokeAt(other)).toBe("404 api_token_not_found");
    expect(await revokeAt(event)).toBe("204");
    expect(await standing(bot)).toBe("401 invalid_token");
  });

  it("is renamed from its own event or from the deployment", async () => {
    const [admin, event, other] = [await theAdmin(), await newEvent(), await newEvent()];
    const { id } = await botOf(admin, {}, event.url);
    const renameAt = (base, name) => admin.patch(`${base}/api-tokens/${id}`, { name });
    expect(await ok(renameAt(event.url, "Door"))).toMatchObject({ id, name: "Door" });
    expect(await ok(renameAt("/api/v1", "Gate"))).toMatchObject({ id, name: "Gate" });
    expect(await outcome(renameAt(other.url, "No"))).toBe("404 api_token_not_found");
    expect((await ok(admin.get(`${event.url}/api-tokens`))).items).toMatchObject([
      { name: "Gate" },
    ]);
  });

  it("can expire", async () => {
    const admin = await theAdmin();
    const late = await request(admin, { expiresAt: fromNow(-HOUR) });
    expect(late.body.errors).toMatchObject([{ field: "expiresAt" }]);
    const bot = await botOf(admin, { expiresAt: fromNow(HOUR) });
    expect(await standing(bot)).toBe("200");
    advanceClock(2 * HOUR);
    expect(await standing(bot)).toBe("401 token_expired");
  });

  it("never has a right that its maker lacks, then or later", async () => {
    const modest = await someoneWhoMay("tokens:manage");
    expect(await outcome(request(modest))).toBe("403 exceeds_own_rights");
    const [admin, maker] = [await theAdmin(), await person({ role: "admin" })];
    const bot = await botOf(maker);
    expect(await outcome(bot.get("/api/v1/accounts"))).toBe("200");
    await ok(admin.delete(await bindingOf(maker)));
    expect(await outcome(bot.get("/api/v1/accounts"))).toBe("403 forbidden");
    await ok(admin.post(`/api/v1/accounts/${maker.id}/ban`));
    expect(await standing(bot)).toBe("401 account_banned");
  });

  it("cannot make another, or take over its maker's account", async () => {
    const bot = await botOf(await theAdmin(), { roles: ["admin"] });
    for (const attempt of [
      request(bot),
      bot.post(`${AUTH}/change-password`, { password: "a new password" }),
      bot.post(`${AUTH}/change-email`, { email: "bot@example.com" }),
    ]) {
      expect(await outcome(attempt)).toBe("403 session_required");
    }
  });
});
