import { expect, it, vi } from "vitest";
import { theAdmin, uniqueEmail } from "../../support/fixtures.ts";
import { env } from "../../support/workerd.ts";
import { call, dataOf, newMatch, user } from "./support.ts";

/** The status of a request during which the database refuses this kind of write. */
async function whileRefusing(write, request) {
  vi.spyOn(console, "error").mockImplementation(() => {});
  await env.DB.exec(`create trigger refusing before ${write} begin select raise(abort, 'no'); end`);
  const [status] = await request().finally(() => env.DB.exec("drop trigger refusing"));
  return status;
}

const first = (query, value) => env.DB.prepare(query).bind(value).first();

it("changes a match and publishes its leaderboard together, or neither", async () => {
  const [admin, { match, listed }, other] = [await theAdmin(), await newMatch(), await newMatch()];
  const put = (slug) =>
    call(admin, "PUT", "admin/match", { match, slug, title: "New", leaderboard: true });
  const stored = () =>
    first(
      `select name, (select count(*) from leaderboards where event_id = events.id) as boards
      from events where slug = ?`,
      match,
    );

  expect((await put(other.match))[1].status).toBe("fail");
  expect(await whileRefusing("insert on leaderboards", () => put(match))).toBeGreaterThan(499);
  expect(await stored()).toEqual({ name: listed.title, boards: 0 });
  await dataOf(put(match));
  expect(await stored()).toEqual({ name: "New", boards: 1 });
});

it("changes a name and mails a new address together, or neither", async () => {
  const [who, email] = [await user(), uniqueEmail("new")];
  const put = () => call(who, "PUT", "account/profile", { name: "Ada", email });
  const stored = () =>
    first(
      `select profile ->> 'displayName' as name,
      (select count(*) from links where account_id = accounts.id) as links
      from accounts where id = ?`,
      who.id,
    );

  for (const write of ["update of profile on accounts", "insert on links"]) {
    expect(await whileRefusing(write, put)).toBeGreaterThan(499);
    expect(await stored()).toEqual({ name: null, links: 0 });
  }
  await dataOf(put());
  expect(await stored()).toEqual({ name: "Ada", links: 1 });
});
