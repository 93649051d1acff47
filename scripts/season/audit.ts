import { STATUSES } from "../../src/core/model/registrations/status.ts";
import { madeUpResume } from "../../src/local/demo/resume.ts";
import { everyItem } from "../../src/sdk/index.ts";
import { check, type Phase, type Season, whoAre } from "./season.ts";

/** A figure as the script's books have it, and as the server does. */
type Comparison = [name: string, books: number, server: number | undefined];

async function compareStatistics(season: Season): Promise<Comparison[]> {
  const { event, people, staff } = season;
  const { statuses, funnel, decisions } = await staff.organizer.getStatistics({
    event,
    query: { refresh: true },
  });
  const teamIds = people.flatMap(({ teamId }) => teamId ?? []);
  return [
    ["registered", people.length, funnel.registered],
    ...STATUSES.map(
      (status): Comparison => [status, whoAre(season, status).length, statuses[status]],
    ),
    ["seats taken", season.seats, decisions?.seatsTaken],
    ["teams", new Set(teamIds).size, funnel.teams],
    ["people in teams", teamIds.length, funnel.inTeams],
  ];
}

/** Totals can agree while people are swapped, so each record is compared too. */
async function compareRecords({ event, people, staff }: Season): Promise<Comparison[]> {
  const books = new Map(people.map((person) => [person.registrationId, person]));
  let [asBooked, withResume] = [0, 0];
  const pageAt = (cursor: string | undefined) =>
    staff.organizer.listRegistrations({ event, query: { cursor } });
  for await (const { id, status, teamId, files } of everyItem(pageAt)) {
    const person = books.get(id);
    if (!person) continue;
    if (status === person.status && teamId === person.teamId) asBooked++;
    if (files.resume?.size === madeUpResume(person.answers).length) withResume++;
  }
  return [
    ["in the right state and team", people.length, asBooked],
    ["with their resume", people.length, withResume],
  ];
}

export const audit: Phase = async (season) => {
  const comparisons = [...(await compareStatistics(season)), ...(await compareRecords(season))];
  const print = (name: string, ...figures: unknown[]): void =>
    console.log(name.padEnd(30) + figures.map((figure) => String(figure).padStart(10)).join(""));
  print("", "expected", "server");
  for (const comparison of comparisons) print(...comparison);
  const wrong = comparisons.filter(([, books, server]) => books !== server).map(([name]) => name);
  check(wrong.length === 0, wrong.join(", "));
};
