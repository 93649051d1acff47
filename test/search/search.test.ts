import { beforeAll, describe, expect, it } from "vitest";
import { reviews } from "../../src/core/features/review/tables.ts";
import { ACCEPTED, applicant, applicants, newEvent, system } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { counts, find, idsOf, search, term } from "./support.ts";

let event: Awaited<ReturnType<typeof newEvent>>;
let [zoe, bob, li] = [];

const found = (filter, rest) => find(event.organizer, event, filter, rest);
const list = (query) => event.organizer.get(`${event.url}/registrations?${query}`);

beforeAll(async () => {
  event = await newEvent();
  zoe = await applicant(event, {
    answers: { firstName: "Zoë", major: "100% Maths", dietaryRestrictions: ["Vegan", "Halal"] },
    staffNotes: "Met at the CAFÉ",
    ...ACCEPTED,
  });
  bob = await applicant(event, {
    answers: { firstName: "bob", lastName: "Łukasz", dietaryRestrictions: ["Vegan"] },
    files: { resume: { key: "k", name: "cv.pdf", size: 1, uploadedAt: 1 } },
    submittedAt: Date.parse("2026-03-01T12:00:00Z"),
  });
  li = await applicant(event, { answers: { firstName: "李明" }, submittedAt: null });
  await applicant(event, { answers: { firstName: "Zoe" }, deletedAt: 1 });
  await applicant(await newEvent(), { answers: { firstName: "Zoe" } });
});

describe("filters", () => {
  it("finds text whatever its case and accents, and takes wildcards literally", async () => {
    expect(await found({ text: "ZOE example" })).toEqual(idsOf([zoe]));
    expect(await found({ text: "lukasz" })).toEqual(idsOf([bob]));
    expect(await found({ text: "明" })).toEqual(idsOf([li]));
    expect(await found({ text: "%" })).toEqual(idsOf([zoe]));
    expect(await found({ text: "zoe", fields: ["answers.lastName"] })).toEqual([]);
    expect(await found(term("answers.dietaryRestrictions", "contains", "HAL"))).toEqual(
      idsOf([zoe]),
    );
    expect(await found(term("staffNotes", "contains", "cafe"))).toEqual(idsOf([zoe]));
  });

  it("compares addresses, instants and files", async () => {
    expect(await found(term("email", "eq", ` ${bob.email.toUpperCase()}`))).toEqual(idsOf([bob]));
    expect(await found(term("submittedAt", "lt", "2026-03-02"))).toEqual(idsOf([bob]));
    expect(await found(term("files.resume", "eq", true))).toEqual(idsOf([bob]));
  });

  it("takes simple parameters", async () => {
    const filter = encodeURIComponent(JSON.stringify(term("answers.age", "eq", 20)));
    const { items, total } = await ok(
      list(
        `q=example&status=accepted,submitted&kind=hacker&sort=answers.firstName&filter=${filter}`,
      ),
    );
    expect(items.map(({ answers }) => answers.firstName)).toEqual(["bob", "Zoë"]);
    expect(total).toBe(2);
    expect((await ok(list("deleted=only"))).items).toMatchObject([
      { answers: { firstName: "Zoe" } },
    ]);
  });

  it.each([
    [{}, "filter.op"],
    [{ and: [{ not: term("email", "like", "a") }] }, "filter.and.0.not.op"],
    [{ or: [null] }, "filter.or.0"],
    [{ and: [], countsAsOne: true }, "filter.countsAsOne"],
    [term("email", "in", "a"), "filter.value"],
    [term("email", "eq", { $ne: 1 }), "filter.value"],
    [term("email", "eq"), "filter.value"],
    [term("submittedAt", "gt", "yesterday"), "submittedAt"],
    [term("email", "matches", "(?=a)"), "email"],
    [term("extras.a'b", "eq", 1), "extras.a'b"],
    [term("constructor", "eq", 1), "constructor"],
  ])("refuses %j and names %s", async (filter, field) => {
    const { status, body } = await search(event.organizer, event, { filter });
    expect([status, body.errors[0].field]).toEqual([400, field]);
  });

  it("names a bad parameter", async () => {
    for (const query of ["filter={", "status=hired", "cursor=x", "page=0", "sort=id,id,id,id,id"]) {
      expect((await list(query)).body.errors[0].field).toContain(query.split("=")[0]);
    }
  });
});

describe("order", () => {
  it("pages through ties and missing values without a gap or a repeat", async () => {
    const event = await newEvent();
    const majors = ["art", undefined, "Biology", "art", undefined, "Écologie", "art"];
    const people = await applicants(event, 7, (index) => ({ answers: { major: majors[index] } }));
    const tied = (...indexes) => idsOf(indexes.map((index) => people[index]));
    const groups = [tied(1, 4), tied(0, 3, 6), tied(2), tied(5)];

    for (const [key, expected] of [
      ["answers.major", groups.flat()],
      ["-answers.major", groups.toReversed().flat()],
      ["-id", idsOf(people).reverse()],
    ]) {
      const page = (rest) => ok(search(event.organizer, event, { sort: [key], limit: 2, ...rest }));
      const seen = [];
      let cursor: string | undefined;
      do {
        const { items, nextCursor } = await page({ cursor });
        seen.push(...items.map(({ id }) => id));
        cursor = nextCursor ?? undefined;
      } while (cursor);
      expect(seen).toEqual(expected);
      const second = await page({ page: 2 });
      expect([second.total, ...second.items.map(({ id }) => id)]).toEqual([7, ...seen.slice(2, 4)]);
    }
  });

  it("refuses the cursor of another order", async () => {
    const { nextCursor } = await ok(list("sort=email&limit=1"));
    expect(await outcome(list(`sort=kind&cursor=${nextCursor}`))).toBe("400 invalid_input");
  });

  it.each([{}, { rankBy: "team", correctReviewers: true }])(
    "sorts by score with %j",
    async (settings) => {
      const event = await newEvent({ settings });
      const people = await applicants(event, 4);
      const { db, now } = system();
      const marks = [1, 5, 3].flatMap((mark, index) =>
        ["motivation", "experience"].map((category) => ({
          eventId: event.id,
          registrationId: people[index].registrationId,
          reviewerId: event.organizer.id,
          category,
          mark,
          outOf: 5,
          markedAt: now,
        })),
      );
      await db.insert(reviews).values(marks);

      const page = (cursor) =>
        ok(search(event.organizer, event, { sort: ["-scores.final"], limit: 2, cursor }));
      const first = await page();
      const ranked = [...first.items, ...(await page(first.nextCursor)).items];
      expect(ranked.map(({ id }) => id)).toEqual(
        [1, 2, 0, 3].map((at) => people[at].registrationId),
      );
      const strong = await find(event.organizer, event, term("scores.final", "gt", 50));
      expect(strong).toEqual(idsOf([people[1], people[2]]));
    },
  );
});

describe("counts", () => {
  it("counts a list under each item, and no value under null", async () => {
    const by = ["answers.dietaryRestrictions"];
    expect(await ok(counts(event.organizer, event, { by }))).toEqual({
      total: 3,
      truncated: false,
      items: [
        { values: { [by[0]]: "Vegan" }, count: 2 },
        { values: { [by[0]]: "Halal" }, count: 1 },
        { values: { [by[0]]: null }, count: 1 },
      ],
    });
  });

  it("groups by several fields and keeps their types", async () => {
    const by = ["status", "files.resume", "answers.age", "answers.codeOfConduct", "submittedAt"];
    const filter = term("answers.firstName", "matches", "^B", { flags: "i" });
    const { items } = await ok(counts(event.organizer, event, { by, filter }));
    expect(items.map(({ values }) => Object.values(values))).toEqual([
      ["submitted", true, 20, true, "2026-03-01T12:00:00.000Z"],
    ]);
    expect(await ok(counts(event.organizer, event, {}))).toMatchObject({ total: 3, items: [] });
  });
});

describe("saved filters", () => {
  it("are made, replaced, listed and deleted by name", async () => {
    const { organizer } = event;
    const url = `${event.url}/saved-filters/vegans`;
    const filter = term("answers.dietaryRestrictions", "eq", "Vegan");
    await ok(organizer.put(url, { filter: { text: "x" } }));
    await ok(organizer.put(url, { filter, description: "For the caterer" }));
    expect(await ok(organizer.get(url))).toMatchObject({ filter, description: "For the caterer" });
    expect((await ok(organizer.get(`${event.url}/saved-filters`))).items).toHaveLength(1);
    expect(await found({ text: "bob" }, { savedFilter: "vegans" })).toEqual(idsOf([bob]));

    const unusable = organizer.put(url, { filter: term("shoeSize", "eq", 9) });
    expect(await outcome(unusable)).toBe("400 unknown_field");
    await ok(organizer.delete(url));
    expect(await outcome(organizer.delete(url))).toBe("404 saved_filter_not_found");
    expect(await outcome(list("savedFilter=vegans"))).toBe("404 saved_filter_not_found");
  });
});
