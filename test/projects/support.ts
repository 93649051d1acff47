import { sql } from "drizzle-orm";
import { projects } from "../../src/core/features/projects/tables.ts";
import { newId } from "../../src/platform/ids.ts";
import { insertSelect } from "../../src/platform/sql.ts";
import { HOUR } from "../../src/platform/time.ts";
import { fromNow } from "../support/clock.ts";
import { applicant, CONFIRMED, newEvent, person, system } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";

/** An open event that starts in an hour and lasts for ten. */
export const upcomingContest = (fields = {}) =>
  newEvent({ admission: "open", startsAt: fromNow(HOUR), endsAt: fromNow(11 * HOUR), ...fields });

/** A team of confirmed hackers with these usernames. The first leads. */
export async function teamOf(event, ...usernames) {
  const members = [];
  for (const username of usernames) {
    members.push(await applicant(event, { who: await person({ username }), ...CONFIRMED }));
  }
  const { id, code } = await ok(members[0].post(`${event.url}/me/team`, { name: "Crew" }));
  for (const member of members.slice(1))
    await ok(member.post(`${event.url}/me/team/join`, { code }));
  return { id, members, leader: members[0] };
}

/** An event with judging open and projects of no team at tables 1 to `count`. */
export async function judgedEvent(count, settings = {}) {
  const event = await newEvent({ settings: { judgingOpen: true, ...settings } });
  const ctx = system();
  const ids = Array.from({ length: count }, () => newId(ctx.now));
  const row = { id: sql`value`, importKey: sql`value`, tableNumber: sql`key + 1` };
  await ctx.db.run(
    insertSelect(
      projects,
      { ...row, eventId: event.id, title: sql`'Project ' || (key + 1)` },
      sql`from json_each(${JSON.stringify(ids)})`,
    ),
  );
  return { ...event, projectIds: ids };
}

export async function judgeAt(event, who) {
  const judge = who ?? (await person({ role: "judge", event }));
  return {
    ...judge,
    next: () => ok(judge.post(`${event.url}/judging/next`)),
    judge: ({ id }, better) =>
      judge.post(`${event.url}/judging/judgements`, { projectId: id, better }),
    skip: ({ id }, absent) =>
      ok(judge.post(`${event.url}/judging/skips`, { projectId: id, absent })),
  };
}

export const judgesAt = (event, count) =>
  Promise.all(Array.from({ length: count }, () => judgeAt(event)));

/** Sends a judge round every project that they can get. Lower tables are better. */
export async function judgeEverything(judge) {
  for (let { current, previous } = await judge.next(); current; ) {
    const better =
      previous && (current.tableNumber < previous.tableNumber ? "current" : "previous");
    ({ current, previous } = await ok(judge.judge(current, better ?? undefined)));
  }
}
