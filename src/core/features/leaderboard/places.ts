export interface Candidate {
  /** Higher is better. Null where nothing is known. */
  merit: number | null;
  override: number | null;
}

/**
 * The candidates in order, each with a place. Overrides get theirs, and the rest take the places
 * left over by merit. Equal merit shares a place; no merit and no override gives none.
 */
export function assignPlaces<Each extends Candidate>(
  candidates: readonly Each[],
): (Each & { place: number | null })[] {
  const taken = new Set(candidates.map(({ override }) => override));
  const byMerit = candidates
    .filter(({ merit, override }) => merit !== null && override === null)
    .sort((a, b) => Number(b.merit) - Number(a.merit));

  const placeOfMerit = new Map<number | null, number>();
  let place = 0;
  for (const { merit } of byMerit) {
    do place += 1;
    while (taken.has(place));
    if (!placeOfMerit.has(merit)) placeOfMerit.set(merit, place);
  }

  const rank = ({ place }: { place: number | null }): number => place ?? Number.MAX_SAFE_INTEGER;
  return candidates
    .map((each) => ({ ...each, place: each.override ?? placeOfMerit.get(each.merit) ?? null }))
    .sort((a, b) => rank(a) - rank(b));
}
