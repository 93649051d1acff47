import type { Person } from "../../../core/for-compat/hackthe6ix/people.ts";
import { byTruth } from "../../../core/for-compat/shared/translate.ts";
import type { Filter } from "../../../core/kernel/filters/filter.ts";
import { HACKER } from "../../../core/model/forms/definition.ts";
import type { Properties, Property } from "../documents.ts";

const GROUPS = ["hacker", "volunteer", "organizer", "admin"] as const;
type Group = (typeof GROUPS)[number];

/** The groups that give each staff role. */
const GIVEN_BY: Record<Exclude<Group, "hacker">, Group[]> = {
  volunteer: ["volunteer", "organizer", "admin"],
  organizer: ["organizer", "admin"],
  admin: ["admin"],
};

/** Hackdesk gives `hacker` to whoever signs in, so among others it means having begun to apply. */
function rolesOf({ roles = [], registration }: Person): Record<Group, boolean> {
  const holdsAny = (groups: readonly Group[]): boolean =>
    groups.some((group) => roles.includes(group));
  return {
    hacker: registration?.kind === HACKER || holdsAny(["hacker", "admin"]),
    volunteer: holdsAny(GIVEN_BY.volunteer),
    organizer: holdsAny(GIVEN_BY.organizer),
    admin: holdsAny(GIVEN_BY.admin),
  };
}

/** The roles that were given, without those that they imply. */
export function groupsOf({ roles = [], registration }: Person): Record<string, boolean> {
  const held = GROUPS.map((group) => [group, roles.includes(group)]);
  return { ...Object.fromEntries(held), hacker: registration?.kind === HACKER };
}

const holding = (groups: Group[]): Filter => ({ field: "roles", op: "in", value: groups });
const IS_REGISTERED: Filter = { field: "registrationId", op: "exists", value: true };

export const ROLE_PROPERTIES: Properties<Person> = Object.fromEntries(
  GROUPS.flatMap((group): [string, Property<Person>][] => {
    const inGroup = group === "hacker" ? IS_REGISTERED : holding([group]);
    const inRole =
      group === "hacker"
        ? { or: [IS_REGISTERED, holding(["hacker", "admin"])] }
        : holding(GIVEN_BY[group]);
    return [
      [`groups.${group}`, { filter: (test) => byTruth(test, inGroup) }],
      [
        `roles.${group}`,
        { read: (person) => rolesOf(person)[group], filter: (test) => byTruth(test, inRole) },
      ],
    ];
  }),
);
