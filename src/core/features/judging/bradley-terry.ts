export interface Comparison {
  winnerId: string;
  loserId: string;
}

/**
 * Every project also counts as having won and lost this often against an average one. Without
 * that, a project that never lost would have no finite strength.
 */
const PRIOR = 0.5;
const TOLERANCE = 1e-10;
const MAX_SWEEPS = 2000;

interface Contender {
  strength: number;
  beat: Contender[];
  lostTo: Contender[];
}

/** The step of Newman's iteration (JMLR 24, 2023), which needs far fewer sweeps than Zermelo's. */
function nextStrength({ strength, beat, lostTo }: Contender): number {
  let gained = PRIOR / (strength + 1);
  let lost = gained;
  for (const other of beat) gained += other.strength / (strength + other.strength);
  for (const other of lostTo) lost += 1 / (strength + other.strength);
  return gained / lost;
}

/**
 * The log-strength of each project that was compared: 0 is average, and a project that is `d`
 * ahead wins with the chance `1 / (1 + e^-d)`. The order of the comparisons plays no part.
 */
export function fitBradleyTerry(comparisons: readonly Comparison[]): Map<string, number> {
  const contenders = new Map<string, Contender>();
  function contender(id: string): Contender {
    const known = contenders.get(id) ?? { strength: 1, beat: [], lostTo: [] };
    contenders.set(id, known);
    return known;
  }
  // Sorted, so that not even rounding depends on the order in which the judgements came.
  const keyOf = ({ winnerId, loserId }: Comparison): string => `${winnerId} ${loserId}`;
  const sorted = comparisons.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  for (const { winnerId, loserId } of sorted) {
    contender(winnerId).beat.push(contender(loserId));
    contender(loserId).lostTo.push(contender(winnerId));
  }

  for (let sweep = 0, moved = Infinity; moved > TOLERANCE && sweep < MAX_SWEEPS; sweep++) {
    moved = 0;
    for (const each of contenders.values()) {
      const strength = nextStrength(each);
      moved = Math.max(moved, Math.abs(strength / each.strength - 1));
      each.strength = strength;
    }
  }
  // Rounded, so that projects with the same record tie exactly.
  const rounded = ({ strength }: Contender): number =>
    Math.round(Math.log(strength) * 1e6) / 1e6 + 0;
  return new Map([...contenders].map(([id, each]) => [id, rounded(each)]));
}
