import { describe, expect, it } from "vitest";
import { leaveTeamsStep } from "../../src/core/features/teams/membership.ts";
import { registrations } from "../../src/core/model/registrations/tables.ts";
import { inList } from "../../src/platform/sql.ts";
import { HOUR } from "../../src/platform/time.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import {
  applicant,
  applicants,
  CONFIRMED,
  crowd,
  newEvent,
  person,
  system,
} from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { env } from "../support/workerd.ts";

const own = (event) => `${event.url}/me/team`;
const join = (event, who, code, more) => who.post(`${own(event)}/join`, { code, ...more });
const allTeams = async (event) => (await ok(event.organizer.get(`${event.url}/teams`))).items;

async function teamOf(event, size, fields = {}) {
  const members = await applicants(event, size, (i) => ({ answers: { firstName: `N${i}` } }));
  let team = await ok(members[0].post(own(event), fields));
  for (const member of members.slice(1)) team = await ok(join(event, member, team.code));
  return { team, members };
}

async function actionsOn({ registrationId }) {
  const history =
    "select action from registration_history where registration_id = ? order by version";
  const { results } = await env.DB.prepare(history).bind(registrationId).all();
  return results.map(({ action }) => action);
}

describe("joining a team", () => {
  it("takes two trips, scans no table and shows only names", async () => {
    const event = await newEvent();
    await crowd(event, 500);
    const { team, members } = await teamOf(event, 1);
    const second = await applicant(event, { answers: { firstName: "李", lastName: "明" } });
    const { body, usage } = await join(event, second, ` ${team.code.toUpperCase()} `);
    expect(body.members).toEqual([
      { id: members[0].registrationId, name: "N0 Example" },
      { id: second.registrationId, name: "李 明" },
    ]);
    expect(usage.trips).toBe(2);
    expect(usage.read).toBeLessThan(100);
    expect((await second.post(`${own(event)}/leave`)).usage.read).toBeLessThan(100);
    expect((await members[0].delete(own(event))).usage.read).toBeLessThan(100);
    expect(await actionsOn(second)).toEqual(["created", "joinedTeam", "leftTeam"]);
  });

  it("starts a draft for a newcomer, but not when it is refused", async () => {
    const event = await newEvent();
    const { team } = await teamOf(event, 1);
    const newcomer = await person({ profile: { firstName: "Grace" } });
    const drafts = async () => {
      const mine = "select form, submitted_at from registrations where account_id = ?";
      return (await env.DB.prepare(mine).bind(newcomer.id).all()).results;
    };
    expect(await outcome(join(event, newcomer, "nonsense"))).toBe("404 invalid_team_code");
    expect(await drafts()).toEqual([]);
    const { body, usage } = await join(event, newcomer, team.code);
    expect([body.members[1].name, usage.trips]).toEqual(["Grace", 2]);
    expect(await drafts()).toEqual([{ form: "mlh", submitted_at: null }]);
  });

  it("holds the size under parallel requests", async () => {
    const event = await newEvent();
    const { team } = await teamOf(event, 1);
    const rush = (await applicants(event, 10)).map((who) => join(event, who, team.code));
    expect(await tally(rush)).toEqual({ 200: 3, "409 team_full": 7 });
  });

  it("holds one team per person under parallel requests", async () => {
    const event = await newEvent();
    const codes = [(await teamOf(event, 1)).team.code, (await teamOf(event, 1)).team.code];
    const who = await person();
    const tries = [...codes.map((code) => join(event, who, code)), who.post(own(event))];
    expect((await tally(tries))["409 already_in_team"]).toBe(2);
    expect((await allTeams(event)).flatMap(({ members }) => members)).toHaveLength(3);
  });

  it("gives up a team of one on request, and keeps it when the join fails", async () => {
    const event = await newEvent({ maxTeamSize: 2 });
    const full = await teamOf(event, 2);
    const [host, solo] = [await teamOf(event, 1), await teamOf(event, 1)];
    const move = (from, to) =>
      outcome(join(event, from.members[0], to.team.code, { leaveIfAlone: true }));
    expect(await move(solo, full)).toBe("409 team_full");
    expect(await move(solo, solo)).toBe("409 already_in_team");
    expect(await move(full, host)).toBe("409 already_in_team");
    expect(await allTeams(event)).toHaveLength(3);
    expect(await move(solo, host)).toBe("200");
    expect(await allTeams(event)).toHaveLength(2);
  });

  it("refuses the withdrawn, and another event's code", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const { team } = await teamOf(event, 1);
    const gone = await applicant(event, { withdrawnAt: 1 });
    expect(await outcome(join(event, gone, team.code))).toBe("409 cannot_join_teams");
    expect(await outcome(join(other, gone, team.code))).toBe("404 invalid_team_code");
  });
});

describe("when teams can change", () => {
  it("follows the application window, then confirmation, until the end", async () => {
    const event = await newEvent({ applicationsCloseAt: fromNow(-1), endsAt: fromNow(HOUR) });
    const create = async (facts) => outcome((await applicant(event, facts)).post(own(event)));
    expect(await create({})).toBe("403 applications_closed");
    expect(await create({ decision: "accepted" })).toBe("403 applications_closed");
    expect(await create({ applicationsCloseAt: Date.now() + HOUR })).toBe("201");
    expect(await create(CONFIRMED)).toBe("201");
    advanceClock(2 * HOUR);
    expect(await create(CONFIRMED)).toBe("403 teams_locked");
  });

  it("ends at the start of an open event", async () => {
    const event = await newEvent({ admission: "open", startsAt: fromNow(HOUR) });
    const { members } = await teamOf(event, 1);
    advanceClock(2 * HOUR);
    expect(await outcome(members[0].post(`${own(event)}/leave`))).toBe("403 teams_locked");
  });
});

describe("leading a team", () => {
  it("is for the leader alone, who can pass it on", async () => {
    const event = await newEvent();
    const { team, members } = await teamOf(event, 3);
    const [leader, second, third] = members;
    const kick = (by, whom) => by.delete(`${own(event)}/members/${whom.registrationId}`);
    const asMember = [
      kick(second, third),
      second.patch(own(event), { name: "Mine" }),
      second.post(`${own(event)}/code`),
      second.delete(own(event)),
    ];
    expect(await tally(asMember)).toEqual({ "403 not_team_leader": 4 });

    await ok(kick(leader, third));
    expect(await outcome(third.get(own(event)))).toBe("409 not_in_team");
    await ok(leader.post(`${own(event)}/code`));
    expect(await outcome(join(event, third, team.code))).toBe("404 invalid_team_code");
    const passTo = (who) => leader.patch(own(event), { leaderId: who.registrationId, name: "B" });
    expect(await outcome(passTo(third))).toBe("404 member_not_found");
    expect(await ok(passTo(second))).toMatchObject({ leaderId: second.registrationId, name: "B" });

    await ok(second.delete(own(event)));
    expect(await allTeams(event)).toEqual([]);
    expect((await actionsOn(leader)).at(-1)).toBe("leftTeam");
  });

  it("passes to someone who stays when many leave at once, and an empty team goes", async () => {
    const event = await newEvent();
    const [a, b] = [await teamOf(event, 3), await teamOf(event, 2)];
    const ids = [...a.members.slice(0, 2), ...b.members].map((who) => who.registrationId);
    const ctx = system();
    await ctx.db.batch([leaveTeamsStep(ctx, inList(registrations.id, ids))]);
    const stayer = a.members[2].registrationId;
    expect(await allTeams(event)).toMatchObject([{ leaderId: stayer, members: [{ id: stayer }] }]);
  });
});

describe("listing teams", () => {
  it("pages through open teams with room, naming nobody", async () => {
    const event = await newEvent({ maxTeamSize: 2 });
    await teamOf(event, 2, { open: true });
    await teamOf(event, 1);
    const { team } = await teamOf(event, 1, { open: true, name: "A" });
    await teamOf(event, 1, { open: true, name: "B" });
    const seeker = await person();
    const url = `${event.url}/open-teams?limit=1`;
    const first = await ok(seeker.get(url));
    expect(first.items).toEqual([
      { id: team.id, name: "A", code: team.code, size: 1, freePlaces: 1 },
    ]);
    const second = await ok(seeker.get(`${url}&cursor=${first.nextCursor}`));
    expect(second).toMatchObject({ items: [{ name: "B" }], nextCursor: null });
    expect(await outcome(seeker.get(`${event.url}/teams`))).toBe("403 forbidden");
  });

  it("lets staff edit after the deadline, and keeps codes from mentors", async () => {
    const event = await newEvent({ applicationsCloseAt: fromNow(-1), maxTeamSize: 2 });
    const { organizer } = event;
    const [a, b, c] = (await applicants(event, 3)).map((who) => who.registrationId);
    const team = await ok(organizer.post(`${event.url}/teams`, { leaderId: a }));
    const url = `${event.url}/teams/${team.id}`;
    const add = (registrationId) => outcome(organizer.post(`${url}/members`, { registrationId }));
    expect([await add(b), await add(c)]).toEqual(["200", "409 team_full"]);
    await ok(organizer.delete(`${url}/members/${a}`));

    const seen = await ok((await person({ role: "mentor", event })).get(url));
    expect(seen.leaderId).toBe(b);
    expect(seen).not.toHaveProperty("code");
    const other = await newEvent();
    const fromOutside = other.organizer.delete(`${other.url}/teams/${team.id}`);
    expect(await outcome(fromOutside)).toBe("404 team_not_found");
  });
});

it("lets staff rename a team, renew its code and disband it, as its members then see", async () => {
  const event = await newEvent();
  const { team, members } = await teamOf(event, 2);
  const url = `${event.url}/teams/${team.id}`;
  await ok(event.organizer.patch(url, { name: "Renamed" }));
  const { code } = await ok(event.organizer.post(`${url}/code`));
  expect(code).not.toBe(team.code);
  expect(await ok(members[1].get(own(event)))).toEqual({
    ...team,
    version: 2,
    name: "Renamed",
    code,
  });

  await ok(event.organizer.delete(url));
  expect(await allTeams(event)).toEqual([]);
  expect(await outcome(members[1].get(own(event)))).toBe("409 not_in_team");
});
