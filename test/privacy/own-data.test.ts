import { describe, expect, it } from "vitest";
import { person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { filledPerson } from "./filled-person.ts";

describe("a person's own data", () => {
  it("has something in every field for someone with a row in every personal table", async () => {
    const { who, other, name } = await filledPerson();
    const data = await ok(who.get("/api/v1/me/data"));

    const empty = Object.keys(data).filter((field) => Object.keys(data[field]).length === 0);
    expect(empty).toEqual([]);
    expect(data).toMatchObject({
      linkedCodes: [{ registrationId: who.registrationId, code: `band-${name}` }],
      discordExtras: [{ suffix: "(they/them)" }],
      projects: expect.arrayContaining([expect.objectContaining({ title: "Kite" })]),
      followers: [{ accountId: other.id }],
      emailedLinks: [{ purpose: "sign-in", email: who.email }],
    });
    expect(JSON.stringify(data)).not.toMatch(/hash|secret|encrypted|Met quixotry/i);
  });

  it("holds nothing of anyone else's", async () => {
    await filledPerson();
    const data = await ok((await person()).get("/api/v1/me/data"));
    const filled = Object.keys(data).filter((field) => Object.keys(data[field]).length > 0);
    expect(filled.toSorted()).toEqual(["account", "roles"]);
  });

  it("can be asked for 30 times an hour", async () => {
    const who = await person();
    for (let times = 0; times < 30; times++) await ok(who.get("/api/v1/me/data"));
    expect((await who.get("/api/v1/me/data")).body.code).toBe("throttled");
  });
});
