// A Mongo query over user objects. SQL narrows the people by the terms that it can decide.

import { registrationCatalogue } from "../../core/features/search/registration-fields.ts";
import { listDossiers } from "../../core/for-compat/lcs/dossiers.ts";
import {
  type Document,
  runPipeline,
  throttlePatterns,
  wordsIn,
} from "../../core/for-compat/lcs/pipeline.ts";
import { fromMongo } from "../../core/for-compat/shared/mongo.ts";
import { byCases, byTruth, type Translator } from "../../core/for-compat/shared/translate.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { every, type Filter } from "../../core/kernel/filters/filter.ts";
import { Refusal } from "../../core/kernel/refusals.ts";
import { allItems, mapPages } from "../../platform/streams.ts";
import { normaliseEmail } from "../../platform/text.ts";
import { isRecord } from "../framework/fields.ts";
import { DOSSIERS } from "./dossiers.ts";
import { ANSWERS } from "./fields.ts";
import { STATE_FILTERS } from "./states.ts";
import { DOOR, ROLES, toUser } from "./user.ts";

const LOGICAL = ["$and", "$or", "$nor"];

/** A term is translated only where SQL gives exactly what the user object would. */
const translate: Translator = (path, test) => {
  if (path === "email") return test.op === "matches" ? undefined : { field: "email", ...test };
  if (path === "registration_status") return byCases(test, STATE_FILTERS);
  if (path === `day_of.${DOOR}`)
    return byTruth(test, { field: "status", op: "eq", value: "checkedIn" });
  const role = path.startsWith("role.") && ROLES.get(path.slice("role.".length));
  return role && role !== "hacker"
    ? byTruth(test, { field: "roles", op: "eq", value: role })
    : undefined;
};

/** A text that a user shows is either the answer or the client's own words, kept beside it. */
function byText(path: string, wanted: unknown): Filter | undefined {
  const spelling = ANSWERS.get(path);
  if (!spelling || spelling.toAnswer || typeof wanted !== "string" || wanted === "")
    return undefined;
  const places = [`answers.${spelling.key}`, `extras.${path}`];
  return { or: places.map((field) => ({ field, op: "eq", value: wanted })) };
}

function conjuncts(query: Document): [string, unknown][] {
  return Object.entries(query).flatMap(([key, value]) =>
    key === "$and" && Array.isArray(value)
      ? value.filter(isRecord).flatMap(conjuncts)
      : [[key, value]],
  );
}

function narrowing(ctx: EventContext, query: Document): Filter {
  const catalogue = registrationCatalogue(ctx);
  const parts = conjuncts(query).map(([key, value]) => {
    const isAsked = catalogue.fields.has(`answers.${ANSWERS.get(key)?.key}`);
    try {
      return (
        (isAsked && byText(key, value)) || fromMongo({ catalogue, translate }, { [key]: value })
      );
    } catch (error) {
      if (error instanceof Refusal && error.code !== "filter_too_large") return undefined;
      throw error;
    }
  });
  return every(...parts);
}

function foldAddresses(wanted: unknown): unknown {
  if (typeof wanted === "string") return normaliseEmail(wanted);
  if (Array.isArray(wanted)) return wanted.map(foldAddresses);
  if (!isRecord(wanted) || wordsIn(wanted).keys.includes("$regex")) return wanted;
  return Object.fromEntries(
    Object.entries(wanted).map(([key, value]) => [key, foldAddresses(value)]),
  );
}

function withFoldedAddresses(query: unknown): unknown {
  if (!isRecord(query)) return query;
  const terms = Object.entries(query).map(([key, value]) => {
    if (LOGICAL.includes(key) && Array.isArray(value)) return [key, value.map(withFoldedAddresses)];
    return [key, key === "email" ? foldAddresses(value) : value];
  });
  return Object.fromEntries(terms);
}

export async function aggregateUsers(
  ctx: EventContext,
  given: readonly Document[],
): Promise<Document[]> {
  const pipeline = given.map((stage) =>
    "$match" in stage ? { ...stage, $match: withFoldedAddresses(stage.$match) } : stage,
  );
  // A pipeline that cannot run is refused before anyone is read.
  runPipeline([], pipeline);
  await throttlePatterns(ctx, pipeline);
  const leading = pipeline[0]?.$match;
  const people = listDossiers(ctx, DOSSIERS, narrowing(ctx, isRecord(leading) ? leading : {}));
  const users = mapPages(people, (page) => page.map((person) => toUser(ctx, person)));
  return runPipeline(await allItems(users), pipeline);
}

export function findUsers(ctx: EventContext, query: Document): Promise<Document[]> {
  return aggregateUsers(ctx, [{ $match: query }]);
}
