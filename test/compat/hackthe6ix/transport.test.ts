import { describe, expect, it } from "vitest";
import { send } from "../../support/http.ts";
import { at, ht6Event, message, newcomer, refusal, statusCode } from "./support.ts";

describe("transport", () => {
  it("takes each credential, and a path in any case", async () => {
    const event = await ht6Event();
    const { token } = await newcomer(event);
    const path = `/e/${event.slug}/api/action`;
    expect(await statusCode(send("GET", `${path}/PROFILE`, { token }))).toBe(200);
    expect(await statusCode(send("POST", `${path}/createteam`, { body: { token } }))).toBe(200);
    const raw = new URLSearchParams({ token });
    expect(await message(send("POST", `${path}/leaveTeam`, { raw }))).toBe("Success");
    expect(await refusal(at(event).get("profile"))).toBe("401 Access Denied - Invalid Token");
    expect(await refusal(at(event, { token: "x" }).get("profile"))).toBe(
      "401 Access Denied - Invalid Token",
    );
    expect(await statusCode(send("POST", `${path}/updateapp`, { token, raw: "{" }))).toBe(400);
  });

  it("gives the detail of a refusal only to staff", async () => {
    const event = await ht6Event();
    const { api } = await newcomer(event);
    expect((await api.get("getRanks")).body).toEqual({
      status: 403,
      message: "Access Denied - Insufficient permissions",
    });
    expect((await event.staff.post("createAPIToken", { groups: ["admin"] })).body.error).toContain(
      "tokens:manage",
    );
  });

  it("does not answer a look-alike origin", async () => {
    const allowed = async (origin) =>
      (await send("GET", "/api/action/profile", { headers: { origin } })).headers.get(
        "access-control-allow-origin",
      );
    expect([
      await allowed("https://site.test"),
      await allowed("https://site.test.example"),
    ]).toEqual(["https://site.test", null]);
  });
});
