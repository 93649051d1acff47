import { beforeAll, describe, expect, it } from "vitest";
import { registrationCatalogue } from "../../src/core/features/search/registration-fields.ts";
import { searchRegistrants } from "../../src/core/features/search/registrations.ts";
import { fromTermList } from "../../src/core/for-compat/hackerapi/term-list.ts";
import { fromMongo } from "../../src/core/for-compat/shared/mongo.ts";
import { byCases, byTruth } from "../../src/core/for-compat/shared/translate.ts";
import { ACCEPTED, applicant, CONFIRMED, newEvent, person } from "../support/fixtures.ts";
import { contextOf, idsOf, term } from "./support.ts";

const isOffered = term("releasedDecision", "eq", "accepted");
const isComing = { and: [isOffered, term("rsvp", "eq", "yes")] };

function translate(path, test) {
  if (path === "diet") return { field: "answers.dietaryRestrictions", ...test };
  if (path === "age") return { field: "answers.age", ...test };
  if (path === "coming") return byTruth(test, isComing);
  if (path !== "stage") return undefined;
  return byCases(test, [
    ["applied", { not: isOffered }],
    ["asked", { and: [isOffered, { not: isComing }] }],
    ["coming", isComing],
  ]);
}

let [event, ctx, dialect, applied, asked, coming] = [];

beforeAll(async () => {
  event = await newEvent();
  applied = await applicant(event, { answers: { age: 17, dietaryRestrictions: ["Vegan"] } });
  asked = await applicant(event, {
    ...ACCEPTED,
    answers: { dietaryRestrictions: ["Vegan", "Halal"] },
  });
  coming = await applicant(event, CONFIRMED);
  ctx = await contextOf(event.organizer, event);
  dialect = { catalogue: registrationCatalogue(ctx), translate };
});

const found = async (filter) =>
  (await searchRegistrants(ctx, { filter, limit: 10 })).items.map(({ view }) => view.id);

describe("Mongo filters", () => {
  it("lets an outside word or boolean stand for several facts", async () => {
    for (const [query, people] of [
      [{}, [applied, asked, coming]],
      [{ coming: true }, [coming]],
      [{ coming: { $ne: true }, age: 20 }, [asked]],
      [{ coming: "true" }, []],
      [{ stage: { $regex: "^A", $options: "i" } }, [applied, asked]],
      [{ stage: { $gte: "asked" } }, [asked, coming]],
      [{ stage: { $nin: ["asked", "other"] } }, [applied, coming]],
      [{ diet: { $all: ["Halal", "Vegan"] } }, [asked]],
      [{ diet: { $gte: null } }, [coming]],
    ]) {
      expect(await found(fromMongo(dialect, query)), JSON.stringify(query)).toEqual(idsOf(people));
    }
  });

  it("counts the terms as the client wrote them", async () => {
    const terms = (length) => ({ $or: Array.from({ length }, () => ({ stage: "asked" })) });
    expect(await found(fromMongo(dialect, terms(200)))).toEqual(idsOf([asked]));
    expect(() => fromMongo(dialect, terms(201))).toThrow("at most 200 terms");
  });

  it.each([
    [{ $where: "true" }, "$where"],
    [{ age: { $mod: [2, 0] } }, "$mod"],
    [{ age: { $gt: 1, plain: 2 } }, "plain"],
    [{ age: {} }, "age"],
    [{ age: { $in: 3 } }, "age"],
    [{ $or: [] }, "$or"],
    [{ shoes: { $all: [] } }, "shoes"],
    [[], "object"],
  ])("refuses %j", (query, named) => {
    expect(() => fromMongo(dialect, query)).toThrow(named);
  });

  it("refuses a hidden field under its outside name", async () => {
    const sponsor = await contextOf(await person({ role: "sponsor", event }), event);
    const catalogue = registrationCatalogue(sponsor, { as: "sponsor" });
    expect(() => fromMongo({ catalogue, translate }, { coming: true })).toThrow(
      'no field "coming"',
    );
  });
});

describe("lists of terms", () => {
  it("needs every term to hold", async () => {
    const list = [
      { param: "diet", operation: "in", value: "Vegan" },
      { param: "age", operation: "over", value: 17 },
    ];
    expect(await found(fromTermList(dialect, list, { over: "gt" }))).toEqual(idsOf([asked]));
    expect(await found(fromTermList(dialect, []))).toHaveLength(3);
    expect(() => fromTermList(dialect, list)).toThrow('"over" is not a supported operation');
    expect(() => fromTermList(dialect, {})).toThrow("terms");
  });
});
