import { changeForm } from "../support/applying.ts";
import { ok } from "../support/http.ts";

export const reviewUrl = (event, { registrationId }) =>
  `${event.url}/registrations/${registrationId}/review`;

export const mark = (event, who, marks, reviewer = event.organizer) =>
  reviewer.patch(reviewUrl(event, who), { marks });

/** Gives the same mark, from 0 to 5, in both categories of the `mlh` rubric. */
export const grade = (event, who, value, reviewer = event.organizer) =>
  ok(mark(event, who, { motivation: value, experience: value }, reviewer));

/** Replaces parts of the `mlh` form with what `changesTo` makes of it. */
export const reshapeForm = (event, changesTo) => ok(changeForm(event, changesTo, { key: "mlh" }));

export const withRubric = (event, categories) =>
  reshapeForm(event, () => ({ rubric: categories.map((each) => ({ label: each.key, ...each })) }));

export async function teamUp(event, [leader, ...others]) {
  const { code } = await ok(leader.post(`${event.url}/me/team`, {}));
  for (const member of others) await ok(member.post(`${event.url}/me/team/join`, { code }));
}
