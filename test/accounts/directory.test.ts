import { describe, expect, it } from "vitest";
import { applicant, newEvent, person, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import { AUTH, mailed, unproven } from "./helpers.ts";

const idsOf = async (pending) => (await ok(pending)).items.map(({ id }) => id);

describe("finding accounts", () => {
  it("searches addresses, usernames and names as plain text", async () => {
    const admin = await theAdmin();
    const { id } = await person({
      email: "quill@example.com",
      username: "Inkwell",
      profile: { firstName: "Wanda", lastName: "Sample" },
      bannedAt: 1,
    });
    const found = (query) => idsOf(admin.get(`/api/v1/accounts?${query}`));
    for (const query of ["q=QUILL@", "q=inkw", "q=wanda+sam", "banned=true"]) {
      expect(await found(query)).toEqual([id]);
    }
    expect(await found("q=%25")).toEqual([]);
    expect(await found("banned=false")).not.toContain(id);
  });

  it("matches names as the search of registrations does", async () => {
    const admin = await theAdmin();
    const named = async (firstName, lastName) =>
      (await person({ profile: { firstName, lastName } })).id;
    const [curly, straight, accented, joined] = [
      await named("Sinead", "O’Brien"),
      await named("Liam", "O'Neill"),
      await named("Émile", "De Souza"),
      await named("明", "李"),
    ];
    const cases = [
      ["O'Brien", curly],
      ["obrien, sinéad", curly],
      ["O’Neill", straight],
      ["ONeill Liam", straight],
      ["emile", accented],
      ["DeSouza, ÉMILE", accented],
      ["李明", joined],
    ];
    const found = (q) => idsOf(admin.get(`/api/v1/accounts?${new URLSearchParams({ q })}`));
    for (const [q, id] of cases) expect([q, await found(q)]).toEqual([q, [id]]);
    expect(await found("Liam O'Brien")).toEqual([]);
  });

  it("shows an event's staff only the event's people", async () => {
    const event = await newEvent();
    const [ours, theirs] = [await applicant(event), await applicant(await newEvent())];
    const { organizer, url } = event;
    const page = await ok(organizer.get(`${url}/accounts?limit=1`));
    const rest = await idsOf(organizer.get(`${url}/accounts?cursor=${page.nextCursor}`));
    expect([page.items[0].id, ...rest]).toEqual([organizer.id, ours.id].sort());
    expect((await ok(organizer.get(`${url}/accounts/${ours.id}`))).email).toBe(ours.email);
    const outside = organizer.get(`${url}/accounts/${theirs.id}`);
    expect(await outcome(outside)).toBe("404 account_not_found");
  });
});

it("lets an admin change someone's profile, on the record", async () => {
  const [admin, { id }] = [await theAdmin(), await person()];
  const changed = await ok(admin.patch(`/api/v1/accounts/${id}`, { profile: { city: "Leeds" } }));
  expect(changed.profile).toEqual({ city: "Leeds" });
  const { items } = await ok(admin.get(`/api/v1/audit-trail?target=${id}`));
  expect(items).toMatchObject([{ action: "account.updated", details: { fields: ["city"] } }]);
});

describe("re-addressing", () => {
  const readdress = async ({ id }, email = uniqueEmail()) =>
    (await theAdmin()).put(`/api/v1/accounts/${id}/email`, { email });

  it("mends a record with no sign-in, and leaves the old address no way in", async () => {
    const record = await person({ emailVerifiedAt: null });
    const event = await newEvent();
    const { registrationId } = await applicant(event, { who: record, emailConfirmed: true });
    const token = await mailed("sign-in", record.email);
    expect(await outcome(readdress(record, (await person()).email))).toBe("409 email_taken");
    const mended = await ok(readdress(record, "Mended@Example.com"));
    expect(mended).toMatchObject({ email: "mended@example.com", emailVerifiedAt: null });
    const stored = env.DB.prepare("select email_confirmed from registrations where id = ?");
    expect(await stored.bind(registrationId).first("email_confirmed")).toBe(0);
    const signIn = stranger.post(`${AUTH}/sign-in-link/confirm`, { token });
    expect(await outcome(signIn)).toBe("400 invalid_link");
  });

  it("refuses an account with a password, a proven address or a staff role", async () => {
    const staff = await person({ emailVerifiedAt: null, role: "judge", event: await newEvent() });
    for (const account of [await unproven(), await person(), staff]) {
      expect(await outcome(readdress(account))).toBe("409 account_has_owner");
    }
  });
});

it("shows an admin one account, and not its password's hash", async () => {
  const { id, email } = await person({ passwordHash: "a stored hash" });
  const { body, text } = await (await theAdmin()).get(`/api/v1/accounts/${id}`);
  expect(body).toMatchObject({ id, email, hasPassword: true });
  expect(text).not.toContain("a stored hash");
});
