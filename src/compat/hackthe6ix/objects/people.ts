import {
  type Person,
  searchHolders,
  searchPeople,
} from "../../../core/for-compat/hackthe6ix/people.ts";
import {
  holdersCatalogue,
  peopleCatalogue,
} from "../../../core/for-compat/hackthe6ix/people-fields.ts";
import { byTruth } from "../../../core/for-compat/shared/translate.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { every } from "../../../core/kernel/filters/filter.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import { HACKER } from "../../../core/model/forms/definition.ts";
import { requireForm } from "../application.ts";
import type { Properties } from "../documents.ts";
import { DISCORD_PROPERTIES } from "../users/discord.ts";
import {
  nameProperties,
  PERSON_PROPERTIES,
  STAFF_NOTES,
  userProperties,
} from "../users/properties.ts";
import { editPeople, registerHacker, registerPerson, removePeople } from "../users/write.ts";
import type { ObjectType } from "./object-type.ts";

function acts(ctx: EventContext): Pick<ObjectType<Person>, "edit" | "remove"> {
  return {
    edit: {
      needs: all("registrations:write"),
      run: (people, changes) => editPeople(ctx, people, changes),
    },
    remove: { needs: all("registrations:delete"), run: (people) => removePeople(ctx, people) },
  };
}

export function userType(ctx: EventContext): ObjectType<Person> {
  return {
    properties: userProperties(ctx, true),
    catalogue: peopleCatalogue(ctx),
    find: (request) => searchPeople(ctx, request),
    idOf: ({ id }) => id,
    ...acts(ctx),
    create: {
      needs: all("registrations:write"),
      run: async (changes) => (await registerHacker(ctx, changes)).accountId,
    },
  };
}

/** One account may be here as a hacker and as a guest, so an external user is named by their registration. */
const externalId = ({ registration }: Person): string => registration?.id ?? "";

export const EXTERNAL_PROPERTIES: Properties<Person> = {
  _id: { read: externalId, stored: "id" },
  ...nameProperties("answers."),
  ...PERSON_PROPERTIES,
  ...DISCORD_PROPERTIES,
  notes: STAFF_NOTES,
  "status.checkedIn": {
    read: ({ registration }) => registration?.status === "checkedIn",
    filter: (test) => byTruth(test, { field: "checkedInAt", op: "exists", value: true }),
  },
};

/** Everyone who is registered as something other than a hacker. */
export function externalUserType(ctx: EventContext): ObjectType<Person> {
  const ownForm = ctx.event.forms.find(({ key }) => key === "hackthe6ix-external");
  return {
    properties: EXTERNAL_PROPERTIES,
    catalogue: holdersCatalogue(ctx),
    find: (request) =>
      searchHolders(ctx, {
        ...request,
        filter: every(request.filter, { field: "kind", op: "ne", value: HACKER }),
      }),
    idOf: externalId,
    ...acts(ctx),
    create: {
      needs: all("registrations:write"),
      run: async (changes) =>
        (await registerPerson(ctx, { form: requireForm(ownForm).key, submit: true }, changes)).id,
    },
  };
}
