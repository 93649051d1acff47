import * as z from "zod";
import { registrationCatalogue } from "../../core/features/search/registration-fields.ts";
import { searchManyRegistrants } from "../../core/features/search/registrations.ts";
import { PERSONAL_KEYS, readCards } from "../../core/for-compat/hackerapi/cards.ts";
import { fromTermList } from "../../core/for-compat/hackerapi/term-list.ts";
import { byCases } from "../../core/for-compat/shared/translate.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import {
  type Catalogue,
  type FieldType,
  findField,
  unknownField,
} from "../../core/kernel/filters/catalogue.ts";
import { every, type Filter, type Test } from "../../core/kernel/filters/filter.ts";
import { invalidField, parseInput } from "../../core/kernel/refusals.ts";
import { HACKER } from "../../core/model/forms/definition.ts";
import { parseJson } from "../../http/body.ts";
import { longJson } from "../../http/long-json.ts";
import { mapPages, unlessEmpty } from "../../platform/streams.ts";
import type { Fields } from "../framework/fields.ts";
import { accountOf } from "./account-shape.ts";
import { LEAVES, type Leaf } from "./application.ts";
import { hackerOf, REVIEWER_KEYS, STATUSES, WORDS } from "./hacker-shape.ts";
import { ofKind, READS_OTHERS, readerOfOthers } from "./lookup.ts";
import { numeric, type Route, success } from "./route.ts";

const LEAF_AT = new Map<string, Leaf>([
  ...Object.entries(LEAVES).map(([path, leaf]) => [`application.${path}`, leaf] as const),
  ...[...PERSONAL_KEYS, ...REVIEWER_KEYS].map((key) => [key, { key }] as const),
  ["pronoun", { key: "pronouns" }],
]);

const FACT_PATHS = ["id", "_id", "accountId", "teamId", "email", "status"];

/** Lists take every operation. */
const OPERATIONS: Partial<Record<FieldType, readonly Test["op"][]>> = {
  text: ["eq", "ne", "matches", "in"],
  number: ["eq", "ne", "gte", "lte", "gt", "lt", "in"],
  boolean: ["eq", "ne"],
};

function fieldAt(catalogue: Catalogue, path: string): string {
  const leaf = LEAF_AT.get(path);
  const name = leaf ? `answers.${leaf.key}` : path.replace("_id", "id");
  if (!(leaf || FACT_PATHS.includes(path)) || !findField(catalogue, name)) throw unknownField(path);
  return name;
}

function stored(test: Test, store: (value: unknown) => unknown): Test {
  const value = Array.isArray(test.value) ? test.value.map(store) : store(test.value);
  return { ...test, value } as Test;
}

function translate(catalogue: Catalogue, path: string, test: Test): Filter {
  const field = fieldAt(catalogue, path);
  const type = findField(catalogue, field)?.type ?? "any";
  if (OPERATIONS[type]?.includes(test.op) === false) {
    throw invalidField(path, `This operation does not apply to a ${type} field.`);
  }
  if (path === "status") {
    return byCases(
      test,
      WORDS.map((word) => [word, { field, op: "in", value: STATUSES[word] }]),
    );
  }
  const leaf = LEAF_AT.get(path);
  if (test.op === "matches" && leaf?.spellings) {
    const spelt = [...leaf.spellings()];
    return byCases(
      test,
      spelt.map(([value, word]) => [word, { field, op: "eq", value }]),
    );
  }
  const store = type === "number" ? numeric : leaf?.store;
  const term = { field, ...(store ? stored(test, store) : test) };
  if (leaf?.key !== "fieldsOfStudy") return term;
  // Other forms ask for one field of study.
  const both = [term, { ...term, field: "answers.major" }];
  return test.op === "ne" || test.op === "nin" ? { and: both } : { or: both };
}

const querySchema = z.object({
  model: z.string().toLowerCase().pipe(z.literal("hacker")),
  q: z.string(),
  page: z.coerce.number().int().min(0).max(1_000_000).default(0),
  limit: z.coerce.number().int().min(1).max(1000).optional(),
  sort: z.enum(["asc", "desc"]).optional(),
  sort_by: z.string().optional(),
  expand: z.stringbool().default(false),
});

function termsIn(q: string): unknown {
  try {
    return parseJson(q);
  } catch {
    throw invalidField("q", "Must be a JSON list of {param, operation, value}.");
  }
}

async function expanded(ctx: EventContext, hackers: readonly Fields[]): Promise<Fields[]> {
  const cards = await readCards(
    ctx,
    hackers.map(({ accountId }) => String(accountId)),
  );
  const cardOf = new Map(cards.map((card) => [card.id, card]));
  return hackers.map((hacker) => {
    const card = cardOf.get(String(hacker.accountId));
    const team = card?.team && { ...card.team, _id: card.team.id };
    return card ? { ...hacker, accountId: accountOf(card), teamId: team ?? hacker.teamId } : hacker;
  });
}

const searchRoute = (path: string, defaultLimit: number): Route => ({
  method: "GET",
  path,
  access: READS_OTHERS,
  async handle({ ctx, exchange, params }) {
    const query = parseInput(querySchema, { ...exchange.req.query(), ...params });
    const as = readerOfOthers(ctx);
    const catalogue = registrationCatalogue(ctx, { as });
    const filter = fromTermList(
      { catalogue, translate: (param, test) => translate(catalogue, param, test) },
      termsIn(query.q),
      { le: "lt", ge: "gt" },
    );
    const sortField = query.sort_by ? fieldAt(catalogue, query.sort_by) : "id";
    const found = searchManyRegistrants(ctx, {
      as,
      filter: every(filter, ofKind(HACKER)),
      sort: [{ field: sortField, descending: query.sort === "desc" }],
      page: query.page + 1,
      limit: query.limit ?? defaultLimit,
    });
    const pages = await unlessEmpty(found);
    if (!pages) return success("Query search successful. No results found.");
    const data = mapPages(pages, (page) => {
      const hackers = page.map((hacker) => hackerOf(ctx, hacker, as));
      return query.expand ? expanded(ctx, hackers) : hackers;
    });
    return longJson(ctx, { message: "Query search successful.", data });
  },
});

export const SEARCH_ROUTES: readonly Route[] = [
  searchRoute("/api/search", 10_000),
  searchRoute("/api/search/:model", 25),
];
