import { readdressAccount } from "../../../core/features/accounts/manage.ts";
import type { FormChoice } from "../../../core/features/applying/apply.ts";
import { setExtras } from "../../../core/features/discord/manage.ts";
import type { Marking } from "../../../core/features/review/marks.ts";
import { setStatusFactsStep } from "../../../core/for-compat/hackthe6ix/admissions.ts";
import {
  amendRegistrations,
  MAX_AMENDED,
  registerAnnotated,
} from "../../../core/for-compat/hackthe6ix/amend.ts";
import type { Person } from "../../../core/for-compat/hackthe6ix/people.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import type { Filter } from "../../../core/kernel/filters/filter.ts";
import type { Registrant } from "../../../core/model/registrations/lookup.ts";
import type { RegistrationView } from "../../../core/model/registrations/view.ts";
import type { Amendment } from "../../../core/workflows/registrations/amend.ts";
import { type BulkEdit, editInBulk } from "../../../core/workflows/registrations/bulk-edit.ts";
import { deleteInBulk } from "../../../core/workflows/registrations/removal.ts";
import { NAME_KEYS, ownForms, requireForm } from "../application.ts";
import type { Changes } from "../documents.ts";
import { writeDenied } from "../errors.ts";
import { discordExtrasOf } from "./discord.ts";
import { DEADLINES, questionsByPath, SCORES } from "./properties.ts";
import { factsOf } from "./status.ts";

function picked(
  changes: Changes,
  keyOf: (path: string) => string | undefined,
): Record<string, unknown> {
  const entries = Object.entries(changes).map(([path, value]) => [keyOf(path), value]);
  return Object.fromEntries(entries.filter(([key]) => key !== undefined));
}

const unlessEmpty = <Group extends object>(group: Group): Group | undefined =>
  Object.values(group).some((value) => value !== undefined) ? group : undefined;

/** The part of the changes that is the same edit for everyone. */
function commonEdit(ctx: EventContext, changes: Changes): BulkEdit {
  const questions = questionsByPath(ctx.event);
  const deadlines = new Map(
    Object.entries(DEADLINES).map(([name, key]) => [`personal${name}`, key]),
  );
  return {
    answers: unlessEmpty(
      picked(changes, (path) => (NAME_KEYS.includes(path) ? path : questions.get(path)?.key)),
    ),
    personalDeadlines: unlessEmpty(picked(changes, (path) => deadlines.get(path))),
    staffNotes: (changes["internal.notes"] ?? changes.notes) as string | undefined,
  };
}

function amendmentOf(ctx: EventContext, view: RegistrationView, changes: Changes): Amendment {
  const { answers = {}, ...fields } = commonEdit(ctx, changes);
  // `noFlatten` empties the questions of every form, and this person has only their own.
  const toChange = Object.entries(answers).filter(
    ([key, value]) => value !== null || key in view.answers,
  );
  const submit = changes["status.applied"] === true && view.submittedAt === null;
  const marks = picked(changes, (path) =>
    path.startsWith(SCORES) ? path.split(".")[2] : undefined,
  );
  const facts = factsOf(view, changes);
  return {
    ...fields,
    answers: Object.fromEntries(toChange),
    submit,
    furtherStep: (fresh) => facts && setStatusFactsStep(fresh, view.id, facts),
    marks: unlessEmpty(marks as Marking["marks"]),
    checkInNotes: changes.checkInNotes as string[] | undefined,
    discord: discordExtrasOf(changes),
  };
}

const isPersonal = (path: string): boolean => path.startsWith("status.") || path.startsWith(SCORES);

const isOfDiscord = (path: string): boolean => path.startsWith("discord.");

export function registerPerson(
  ctx: EventContext,
  choice: FormChoice & { submit: boolean },
  changes: Changes,
): Promise<Registrant> {
  const { email, checkInNotes } = changes;
  if (typeof email !== "string") throw writeDenied("email", "This is required.");
  const early = Object.entries(changes).find(
    ([path, value]) => isPersonal(path) && path !== "status.applied" && value,
  );
  if (early) throw writeDenied(early[0], "Set this once the person has a registration.");
  const notes = checkInNotes as string[] | undefined;
  return registerAnnotated(ctx, {
    ...choice,
    ...commonEdit(ctx, changes),
    email,
    checkInNotes: notes,
    discord: discordExtrasOf(changes),
  });
}

export function registerHacker(ctx: EventContext, changes: Changes): Promise<Registrant> {
  const { key } = requireForm(ownForms(ctx.event)[0]);
  return registerPerson(ctx, { form: key, submit: changes["status.applied"] === true }, changes);
}

/** Edits all of these users or external users, or none. Gives those whom the edit reached. */
export async function editPeople(
  ctx: EventContext,
  people: readonly Person[],
  { email, ...changes }: Changes,
): Promise<readonly Person[]> {
  const [first] = people;
  const sole = people.length === 1 ? first : undefined;
  const paths = Object.keys(changes);
  if (email !== undefined && people.some((person) => person.email !== email)) {
    if (!sole || paths.length > 0)
      throw writeDenied("email", "Change one address, and nothing else with it.");
    await readdressAccount(ctx, sole.id, String(email));
    return people;
  }
  if (paths.length === 0) return people;
  if (sole && !sole.registration) {
    const extras = paths.every(isOfDiscord) && discordExtrasOf(changes);
    await (extras
      ? setExtras(ctx, sole.id, extras)
      : registerHacker(ctx, { ...changes, email: sole.email }));
    return people;
  }

  const ids = people.flatMap(({ registration }) => registration?.id ?? []);
  if (
    ids.length > MAX_AMENDED &&
    !paths.some((path) => isPersonal(path) || isOfDiscord(path) || path === "checkInNotes")
  ) {
    const filter: Filter = { field: "id", op: "in", value: ids };
    await editInBulk(ctx, { filter }, commonEdit(ctx, changes), { dryRun: false });
  } else {
    await amendRegistrations(ctx, ids, (view) => amendmentOf(ctx, view, changes));
  }
  return people.filter(({ registration }) => registration);
}

export async function removePeople(
  ctx: EventContext,
  people: readonly Person[],
): Promise<readonly Person[]> {
  const value = people.flatMap(({ registration }) => registration?.id ?? []);
  const gone = new Set(
    await deleteInBulk(ctx, { filter: { field: "id", op: "in", value } }, { dryRun: false }),
  );
  return people.filter(({ registration }) => registration && gone.has(registration.id));
}
