import * as z from "zod";
import { markApplication } from "../../core/features/review/marks.ts";
import { type Dossier, readDossier } from "../../core/for-compat/lcs/dossiers.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput, Refusal } from "../../core/kernel/refusals.ts";
import { authorize, can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { enterEvent } from "../../core/model/context/load.ts";
import { retryingRaces } from "../../core/model/context/retry.ts";
import { isRecord } from "../framework/fields.ts";
import { DOSSIERS } from "./dossiers.ts";
import { type Update, updatesSchema } from "./operators.ts";
import { type LcsRoute, reply, requireNamedCaller, text } from "./route.ts";
import { isAct, STATUS, updateFacts } from "./update-facts.ts";
import { type Dropped, updateFields } from "./update-fields.ts";
import { DOOR, recordIn } from "./user.ts";

/** In each round one of the racing updates lands, so this many at once all do. */
const MAX_ATTEMPTS = 60;
const MAX_DROPS_NAMED = 20;

const bodySchema = z.object({ user_email: text, updates: updatesSchema });

/** A whole `day_of` stands for its keys. */
function byKey(update: Update): Update[] {
  const { operator, path, value } = update;
  if (operator !== "$set" || path !== "day_of" || !isRecord(value)) return [update];
  return Object.entries(value).map(([name, count]) => ({
    operator,
    path: `day_of.${name}`,
    value: count,
  }));
}

/** Scans are counted, so that a client set one as `true` or `false` is kept beside the answers. */
function flagsIn(
  ctx: EventContext,
  { registration }: Dossier,
  updates: readonly Update[],
): Update[] {
  const kept = recordIn(registration?.extras.day_of);
  return updates.filter(
    ({ operator, path, value }) =>
      operator === "$set" &&
      typeof value === "boolean" &&
      /^day_of\.[^.]+$/.test(path) &&
      path !== `day_of.${DOOR}` &&
      kept[path.slice("day_of.".length)] !== value &&
      can(ctx, all("door:scan")),
  );
}

/** A vote is also its voter's mark, which the native ranks read. */
async function markVote(
  ctx: EventContext,
  { registration }: Dossier,
  updates: readonly Update[],
): Promise<void> {
  const step = updates.find(({ operator, path }) => operator === "$inc" && path === "votes")?.value;
  if (typeof step !== "number" || step === 0 || !registration) return;
  try {
    await markApplication(ctx, registration.id, { marks: { vote: Number(step > 0) } });
  } catch (error) {
    // The vote stands where it can be no mark, as on a draft or under another form's rubric.
    if (!(error instanceof Refusal)) throw error;
  }
}

async function applyUpdates(
  caller: EventContext,
  email: string,
  updates: readonly Update[],
): Promise<Dropped> {
  const values = updates.filter((update) => !isAct(update));
  const { person, dropped, isChanged } = await retryingRaces(
    caller,
    async (fresh) => {
      const before = await readDossier(fresh, DOSSIERS, email);
      if (!before.isOwn)
        authorize(
          fresh,
          all("registrations:write"),
          all("decisions:write"),
          all("roles:grant"),
          all("door:scan"),
        );
      const dropped: Dropped = new Map();
      const stored = [...values, ...flagsIn(fresh, before, updates)];
      const person = await updateFields(fresh, before, stored, dropped);
      return { person, dropped, isChanged: person.stored !== before.stored };
    },
    MAX_ATTEMPTS,
  );
  // Submitting is judged against the draft as the other keys left it.
  const moves = updates.some(({ path }) => path === STATUS);
  const ctx = person.isOwn && isChanged && moves ? await enterEvent(caller, caller.event) : caller;
  await updateFacts(ctx, person, updates.filter(isAct), dropped);
  if (!dropped.has("votes")) await markVote(ctx, person, values);
  return dropped;
}

export const update: LcsRoute = {
  method: "POST",
  path: "/update",
  access: "signed-in",
  preload: DOSSIERS.preloadOwn,
  async handle({ ctx, input }) {
    const { user_email, updates } = parseInput(bodySchema, input);
    requireNamedCaller(ctx, input.auth_email);
    const dropped = await applyUpdates(ctx, user_email, updates.flatMap(byKey));
    const response = reply("Successful Request");
    const named = [...dropped]
      .slice(0, MAX_DROPS_NAMED)
      .map(([path, code]) => `${encodeURIComponent(path.slice(0, 64).toWellFormed())}=${code}`);
    if (named.length > 0) response.headers.set("X-Dropped-Keys", named.join(", "));
    return response;
  },
};
