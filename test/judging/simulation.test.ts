import { expect, it } from "vitest";
import { judgedEvent, judgesAt } from "../projects/support.ts";
import { ok } from "../support/http.ts";
import { env } from "../support/workerd.ts";

const PROJECTS = 200;
const JUDGES = 30;
const COMPARISONS_EACH = 20;
/** The spread of a judge's impression, where the spread of true quality is 1. */
const NOISE = 0.5;

/** A field of projects, numbered from 0, and seeded chance to judge it with. */
function worldOf(seed) {
  let state = seed * 7919;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const quality = Array.from({ length: PROJECTS }, normal);
  const bestBy = (scores) => [...scores.keys()].sort((a, b) => scores[b] - scores[a]).slice(0, 10);
  const best = bestBy(quality);
  return {
    bestBy,
    shuffled: () =>
      quality
        .map((_, at) => [uniform(), at])
        .sort(([a], [b]) => a - b)
        .map(([, at]) => at),
    impressionOf: (project) => quality[project] + NOISE * normal(),
    countFound: (chosen) => chosen.filter((project) => best.includes(project)).length,
  };
}

async function foundByHackdesk(world) {
  const event = await judgedEvent(PROJECTS);
  const walkers = [];
  for (const judge of await judgesAt(event, JUDGES))
    walkers.push({ judge, at: (await judge.next()).current });
  for (let step = 0; step <= COMPARISONS_EACH; step++) {
    for (const walker of walkers) {
      const impression = world.impressionOf(walker.at.tableNumber - 1);
      const better = step === 0 ? undefined : impression > walker.last ? "current" : "previous";
      walker.at = (await ok(walker.judge.judge(walker.at, better))).current;
      walker.last = impression;
    }
  }
  const { items } = await ok(event.organizer.get(`${event.url}/standings`));
  expect(items.reduce((sum, { wins }) => sum + wins, 0)).toBe(JUDGES * COMPARISONS_EACH);
  // Tied projects are listed by id, which is random, so the table breaks ties here.
  const tables = items.sort(
    (a, b) => a.place - b.place || a.project.tableNumber - b.project.tableNumber,
  );
  return world.countFound(tables.slice(0, 10).map(({ project }) => project.tableNumber - 1));
}

function foundByRandomWinCounts(world) {
  const wins = new Array(PROJECTS).fill(0);
  for (let judge = 0; judge < JUDGES; judge++) {
    const walk = world.shuffled().slice(0, COMPARISONS_EACH + 1);
    const impressions = walk.map(world.impressionOf);
    for (let step = 1; step < walk.length; step++) {
      wins[walk[impressions[step] > impressions[step - 1] ? step : step - 1]] += 1;
    }
  }
  return world.countFound(world.bestBy(wins));
}

it("finds more of the true top ten than random assignment with win counts", {
  timeout: 0,
}, async () => {
  const seeds = Number(env.SIMULATION_SEEDS);
  let ours = 0;
  let baseline = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    ours += (await foundByHackdesk(worldOf(seed))) / seeds;
    baseline += foundByRandomWinCounts(worldOf(seed)) / seeds;
  }
  console.log(
    `Of the top ten, over ${seeds} seeds: Hackdesk ${ours.toFixed(2)}, baseline ${baseline.toFixed(2)}`,
  );
  expect(ours).toBeGreaterThan(baseline);
});
