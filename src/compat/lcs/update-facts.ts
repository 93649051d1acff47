// The keys of an update that are not stored values but acts: each is an operation of the core.

import { undoCheckIn } from "../../core/features/door/log.ts";
import { checkIn } from "../../core/features/door/scan.ts";
import { overrideReimbursement } from "../../core/features/travel/amounts.ts";
import { cents } from "../../core/features/travel/settings.ts";
import { type Adjustment, adjustPerson } from "../../core/for-compat/lcs/adjust.ts";
import type { Dossier } from "../../core/for-compat/lcs/dossiers.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { found, invalidField, parseInput, Refusal } from "../../core/kernel/refusals.ts";
import { authorize } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { ANY_USER } from "./door.ts";
import { moveTo } from "./moves.ts";
import type { Update } from "./operators.ts";
import type { Dropped } from "./update-fields.ts";
import { DOOR, ROLES } from "./user.ts";

/** Any other refusal only drops its key. */
const FAIL_THE_REQUEST = ["form_not_found", "throttled"];

export const STATUS = "registration_status";
const AT_THE_DOOR = `day_of.${DOOR}`;
const REIMBURSEMENT = "travelling_from.reimbursement";

export const isAct = ({ path }: Update): boolean =>
  /^(registration_status|day_of)(\.|$)|^role\./.test(path) || path === REIMBURSEMENT;

const idOf = ({ registration }: Dossier): string =>
  found(registration, registrationRefusals.not_registered).id;

function valueSet({ operator, path, value }: Update): unknown {
  if (operator === "$unset") return false;
  if (operator !== "$set") throw invalidField(path, "Use $set.");
  return value;
}

function countIn(update: Update): number {
  const given = update.operator === "$inc" ? update.value : valueSet(update);
  if (typeof given === "number" || typeof given === "boolean") return Number(given);
  throw invalidField(update.path, "Must be a count, true or false.");
}

async function setCheckIn(ctx: EventContext, person: Dossier, update: Update): Promise<void> {
  const isIn = person.registration?.status === "checkedIn";
  const wanted = countIn(update) + Number(update.operator === "$inc" && isIn) > 0;
  if (wanted === isIn) return;
  const registrationId = idOf(person);
  await (wanted ? checkIn(ctx, { person: { registrationId } }) : undoCheckIn(ctx, registrationId));
}

async function setReimbursement(ctx: EventContext, person: Dossier, update: Update): Promise<void> {
  authorize(ctx, all("travel:manage"));
  const dollars = update.operator === "$unset" ? 0 : valueSet(update);
  if (typeof dollars !== "number") throw invalidField(update.path, "Must be a number of dollars.");
  await overrideReimbursement(ctx, idOf(person), parseInput(cents, Math.round(dollars * 100)));
}

/** What a key below `role` or `day_of` asks for. Nothing where that is so already. */
function adjustmentOf({ roles, scanCounts }: Dossier, update: Update): Adjustment | undefined {
  const { operator, path, value } = update;
  const [, checkpoint] = /^day_of\.(.+)/s.exec(path) ?? [];
  if (checkpoint !== undefined) {
    const count = countIn(update);
    const current = Object.hasOwn(scanCounts, checkpoint) ? scanCounts[checkpoint] : 0;
    if (operator === "$inc") return { checkpoint, change: { by: count }, firstUse: ANY_USER };
    if (value === true ? current !== 0 : count === current) return undefined;
    return { checkpoint, change: { to: count }, firstUse: ANY_USER };
  }
  const role = path.startsWith("role.") && ROLES.get(path.slice("role.".length));
  const isHeld = valueSet(update);
  if (!role || typeof isHeld !== "boolean") throw invalidField(path, "This cannot be set so.");
  return isHeld === roles.includes(role) ? undefined : { role, isHeld };
}

/** The status moves first, then the door, since a checkpoint may need both. */
export async function updateFacts(
  ctx: EventContext,
  person: Dossier,
  updates: readonly Update[],
  dropped: Dropped,
): Promise<void> {
  async function forEach(
    isWanted: (path: string) => boolean,
    act: (update: Update) => unknown,
  ): Promise<void> {
    for (const update of updates.filter(({ path }) => isWanted(path))) {
      try {
        await act(update);
      } catch (error) {
        if (!(error instanceof Refusal) || FAIL_THE_REQUEST.includes(error.code)) throw error;
        dropped.set(update.path, error.code);
      }
    }
  }

  // A move to `checked-in` is the scan at the door, so the flag beside it must not scan again.
  let hasJustArrived = false;
  await forEach(
    (path) => path === STATUS,
    async (update) => {
      await moveTo(ctx, person, valueSet(update));
      hasJustArrived = update.value === "checked-in" && person.registration?.status !== "checkedIn";
    },
  );
  await forEach(
    (path) => path === AT_THE_DOOR && !hasJustArrived,
    (update) => setCheckIn(ctx, person, update),
  );
  await forEach(
    (path) => path === REIMBURSEMENT,
    (update) => setReimbursement(ctx, person, update),
  );
  const adjustments: (Adjustment & { path: string })[] = [];
  await forEach(
    (path) => ![STATUS, AT_THE_DOOR, REIMBURSEMENT].includes(path),
    (update) => {
      const adjustment = adjustmentOf(person, update);
      if (adjustment) adjustments.push({ ...adjustment, path: update.path });
    },
  );
  for (const [{ path }, { code }] of await adjustPerson(ctx, person, adjustments)) {
    dropped.set(path, code);
  }
}
