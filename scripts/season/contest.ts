import { MINUTE } from "../../src/platform/time.ts";
import { type Client, createClient, everyItem } from "../../src/sdk/index.ts";
import { check, forEach, type Person, type Phase, type Season, whoAre } from "./season.ts";

const TRACK = "Best first hack";
const VISITS_PER_JUDGE = 80;

/** The attending members of each team, by team id. */
function attendingTeams(season: Season): Map<string | null, Person[]> {
  const attending = whoAre(season, "confirmed", "checkedIn").filter(({ teamId }) => teamId);
  return Map.groupBy(attending, ({ teamId }) => teamId);
}

/** Each team whose leader came enters a project. Returns their ids. */
async function enterProjects(season: Season): Promise<string[]> {
  const { event } = season;
  const entered = await forEach(
    "Entering projects",
    [...attendingTeams(season).values()],
    async (members) => {
      const { leaderId, name } = await (members[0] as Person).api.getOwnTeam({ event });
      const leader = members.find(({ registrationId }) => registrationId === leaderId);
      const tracks = leader && leader.number % 2 === 0 ? [TRACK] : [];
      return leader?.api.updateOwnProject({ event, body: { title: `Project of ${name}`, tracks } });
    },
  );
  return entered.flatMap((project) => project?.id ?? []);
}

/** These judges always prefer the lower table. Returns how many comparisons this one made. */
async function judge(api: Client, event: string): Promise<number> {
  let round = await api.claimNextProject({ event });
  while (round.current && round.seen < VISITS_PER_JUDGE) {
    const { current, previous } = round;
    const isBetter = Number(current.tableNumber) < Number(previous?.tableNumber);
    const better = previous ? (isBetter ? "current" : "previous") : undefined;
    round = await api.judgeProject({ event, body: { projectId: current.id, better } });
  }
  return Math.max(0, round.seen - 1);
}

/** The event starts, teams enter projects, staff judge them, and the leaderboard goes out. */
export const holdTheContest: Phase = async (season) => {
  const { event, staff } = season;
  const { organizer } = staff;
  const startsAt = new Date(Date.now() - MINUTE).toISOString();
  await organizer.updateEvent({
    event,
    body: { startsAt, settings: { prizeTracks: [TRACK], judgingOpen: true } },
  });

  const entered = await enterProjects(season);
  const { assigned } = await organizer.assignTables({ event });
  check(assigned === entered.length, `${assigned} tables went to ${entered.length} projects`);

  const made = await forEach("Judging", [staff.admin, organizer], (api) => judge(api, event));
  const { comparisons } = await organizer.getJudgingProgress({ event });
  const sent = made.reduce((sum, count) => sum + count, 0);
  check(comparisons === sent, `${comparisons} comparisons are stored, but ${sent} were made`);

  await organizer.publishLeaderboard({ event });
  const anyone = createClient({ baseUrl: season.url });
  const board = await Array.fromAsync(
    everyItem((cursor) => anyone.getLeaderboard({ event, query: { cursor } })),
  );
  const teams = attendingTeams(season).size;
  check(board.length === teams, `the leaderboard has ${board.length} of ${teams} teams`);
  const { items: standings } = await organizer.getStandings({ event });
  const judged = standings.filter(({ wins, losses }) => wins + losses > 0).length;
  const placed = board.filter(({ place }) => place !== null).length;
  check(placed === judged, `${placed} projects are placed, but ${judged} were compared`);
  console.log(
    `${teams} teams, ${entered.length} projects, ${comparisons} comparisons, ${placed} placed`,
  );
};
