import { pick } from "../../src/local/demo/people.ts";
import { forEach, type Person, type Phase, whoAre } from "./season.ts";

/** Of every five people in a row, the first two, three or four team up. */
export const formTeams: Phase = async (season) => {
  const { event } = season;
  const people = whoAre(season, "submitted");
  const groups = Array.from({ length: Math.floor(people.length / 5) }, (_, team) =>
    people.slice(5 * team, 5 * team + pick([2, 3, 4], team, "team size")),
  );
  await forEach("Forming teams", groups, async (group) => {
    const [leader, ...others] = group as [Person, ...Person[]];
    const body = { name: `Team ${leader.number + 1}` };
    const { id, code = "" } = await leader.api.createOwnTeam({ event, body });
    for (const { api } of others) await api.joinTeam({ event, body: { code } });
    for (const member of group) member.teamId = id;
  });
};
