// The keys of an update that are not stored values but acts: each is an operation of the core.
import { authorize } from "../../core/access/authorize.ts";
import { bindRole, unbindRole } from "../../core/access/bindings.ts";
import { all } from "../../core/access/grants.ts";
import { undoCheckIn } from "../../core/attendance/log.ts";
import { recountScans } from "../../core/attendance/recount.ts";
import { checkIn } from "../../core/attendance/scan.ts";
import type { EventContext } from "../../core/context.ts";
import type { Dossier } from "../../core/people/dossiers.ts";
import { found, invalidField, parseInput } from "../../core/refusals.ts";
import { overrideReimbursement } from "../../core/travel/amounts.ts";
import { cents } from "../../core/travel/rates.ts";
import { ANY_USER } from "./door.ts";
import { moveTo } from "./moves.ts";
import type { Update } from "./operators.ts";
import { DOOR, ROLES } from "./user.ts";

type Act = (ctx: EventContext, person: Dossier, update: Update) => Promise<unknown>;

const nameIn = ({ path }: Update): string => path.slice(path.indexOf(".") + 1);

const idOf = ({ registration }: Dossier): string => found(registration, "not_registered").id;

function valueSet({ operator, path, value }: Update): unknown {
  if (operator === "$unset") return false;
  if (operator !== "$set") throw invalidField(path, "Use $set.");
  return value;
}

const setStatus: Act = (ctx, person, update) => moveTo(ctx, person, valueSet(update));

const setRole: Act = async (ctx, { accountId, roles }, update) => {
  const role = ROLES.get(nameIn(update));
  const wanted = valueSet(update);
  if (!role || typeof wanted !== "boolean")
    throw invalidField(update.path, "Set a role to true or false.");
  if (wanted === roles.includes(role)) return;
  await (wanted ? bindRole(ctx, { id: accountId }, role) : unbindRole(ctx, { accountId, role }));
};

const setCount: Act = async (ctx, person, update) => {
  const checkpoint = nameIn(update);
  const isStep = update.operator === "$inc";
  const given = isStep ? update.value : valueSet(update);
  if (typeof given !== "number" && typeof given !== "boolean") {
    throw invalidField(update.path, "Must be a count, true or false.");
  }
  const count = Number(given);
  if (checkpoint === DOOR) {
    if (count > 0 === (person.registration?.status === "checkedIn")) return;
    const registrationId = idOf(person);
    return count > 0
      ? checkIn(ctx, { person: { registrationId } })
      : undoCheckIn(ctx, registrationId);
  }
  const current = person.scanCounts[checkpoint] ?? 0;
  if (!isStep && (given === true ? current > 0 : count === current)) return;
  const change = isStep ? { by: count } : { to: count };
  return recountScans(ctx, { registrationId: idOf(person), checkpoint }, change, ANY_USER);
};

const setReimbursement: Act = async (ctx, person, update) => {
  authorize(ctx, all("travel:manage"));
  const dollars = valueSet(update);
  const amount = parseInput(
    cents,
    typeof dollars === "string" ? dollars : Math.round(Number(dollars) * 100),
  );
  await overrideReimbursement(ctx, idOf(person), amount);
};

/** In the order in which they run: a check-in needs the status first. */
export const ACTS: readonly (readonly [paths: RegExp, act: Act])[] = [
  [/^registration_status(\.|$)/, setStatus],
  [/^day_of(\.|$)/, setCount],
  [/^role\./, setRole],
  [/^travelling_from\.reimbursement$/, setReimbursement],
];
