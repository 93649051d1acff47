import { describe, expect, it } from "vitest";
import { applicant, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { answersAt, historyAt, importFile } from "../transfer/helpers.ts";

const deployment = async () => ({ url: "/api/v1", organizer: await theAdmin() });

const upload = ({ url, organizer }, raw, query = "") =>
  organizer.post(`${url}/schools/import?${query}`, undefined, { raw });

const merge = ({ url, organizer }, from, into, query = "") =>
  organizer.post(`${url}/schools/merge?${query}`, { from, into });

async function search({ url }, text) {
  const { items } = await ok(stranger.get(`${url}/schools?q=${encodeURIComponent(text)}`));
  return items.map(({ name }) => name);
}

/** The name under which a newly saved answer counts. */
async function savedAs(event, school) {
  const hacker = await person();
  const saved = await ok(hacker.put(`${event.url}/me/registration`, { answers: { school } }));
  return saved.answers.school;
}

const schoolOf = async (event, { email }) => (await answersAt(event))[email].school;

describe("uploading schools", () => {
  it("skips a sentence above the names, and changes nothing the second time", async () => {
    const event = await newEvent();
    const file =
      '"Here is a list of schools. Write to us."\n"Alder U"\n"Birch, College of"\nALDER  U\n';
    expect(await ok(upload(event, file, "dryRun=true"))).toMatchObject({ created: 2 });
    expect(await search(event, "")).toEqual([]);
    expect(await ok(upload(event, file))).toMatchObject({
      created: 2,
      duplicates: 1,
      skipped: [{ line: 1 }],
    });
    expect(await ok(upload(event, file))).toMatchObject({ created: 0, unchanged: 2 });
    expect(await search(event, "")).toEqual(["Alder U", "Birch, College of"]);
  });

  it.each([
    ["a named column", "Our schools\nCity;School name\nX;Alder U\nY;Birch, College of\nZ;Cedar U"],
    ["commas with no quotes", "Alder U\nBirch, College of\nCedar U"],
    ["a header and padding", 'School,,\nAlder U,,\n"Birch, College of",,\nCedar U,,'],
  ])("reads %s", async (_, file) => {
    const event = await newEvent();
    await ok(upload(event, file));
    expect(await search(event, "")).toEqual(["Alder U", "Birch, College of", "Cedar U"]);
  });

  it("does not guess which of several columns holds the names", async () => {
    expect(await outcome(upload(await newEvent(), "A U,X\nB U,Y"))).toBe("400 unreadable_file");
  });
});

describe("type-ahead", () => {
  it("matches the start of any word, whatever the case and accents", async () => {
    const event = await newEvent();
    await ok(upload(event, "Université de Montréal\nMontreal Tech\nBishop's Saint-Jean\nLemont U"));
    expect(await search(event, "MONT")).toEqual(["Montreal Tech", "Université de Montréal"]);
    expect(await search(event, "montré univ")).toEqual(["Université de Montréal"]);
    expect(await search(event, "jean bishops")).toEqual(["Bishop's Saint-Jean"]);
    expect(await search(event, "%")).toEqual([]);
  });

  it("reads few rows of a long list", async () => {
    const event = await newEvent();
    const names = Array.from({ length: 5000 }, (_, index) => `The University of Town${index}`);
    await ok(upload(event, names.join("\n")));
    for (const [text, most] of [
      ["univ", 100],
      ["the", 100],
      ["university town4999", 1000],
    ]) {
      const { body, usage } = await stranger.get(`${event.url}/schools?q=${text}`);
      expect(body.items).not.toEqual([]);
      expect(usage.trips).toBe(2);
      expect(usage.read).toBeLessThan(most);
    }
  });
});

describe("merging schools", () => {
  it("counts earlier and later answers of A under B, with history", async () => {
    const event = await newEvent();
    const early = await applicant(event, { answers: { school: "u of É" } });
    const other = await applicant(event);
    const merged = { dryRun: false, into: "Elm University", answers: 1, savedFilters: [] };
    expect(await ok(merge(event, "U of E", "Elm University", "dryRun=true"))).toEqual({
      ...merged,
      dryRun: true,
    });
    expect(await schoolOf(event, early)).toBe("u of É");

    expect(await ok(merge(event, "U of E", "Elm University"))).toEqual(merged);
    expect((await ok(merge(event, "U of E", "Elm University"))).answers).toBe(0);
    expect(await historyAt(event)).toEqual(["created", "created", "schoolMerged"]);
    expect(await schoolOf(event, early)).toBe("Elm University");
    expect(await schoolOf(event, other)).toBe("Example University");
    expect(await savedAs(event, "U OF E")).toBe("Elm University");
    await importFile(event, "email,school\nlate@example.com,u of e");
    expect(await schoolOf(event, { email: "late@example.com" })).toBe("Elm University");

    await ok(upload(event, "U of E"));
    expect(await search(event, "u of")).toEqual(["Elm University"]);
  });

  it("follows chains from either end, and turns a merge round", async () => {
    const event = await newEvent();
    const early = await applicant(event, { answers: { school: "A" } });
    const standing = async () => [
      await schoolOf(event, early),
      ...(await Promise.all(["a", "b", "c", "d"].map((name) => savedAs(event, name)))),
    ];
    await ok(merge(event, "A", "B"));
    await ok(merge(event, "B", "C"));
    expect((await ok(merge(event, "D", "A"))).into).toBe("C");
    expect(await standing()).toEqual(Array(5).fill("C"));
    await ok(merge(event, "C", "B"));
    expect(await standing()).toEqual(Array(5).fill("B"));
  });

  it("keeps one event's organizer to that event", async () => {
    const [mine, theirs] = [await newEvent(), await newEvent()];
    const untouched = await applicant(theirs, { answers: { school: "Fir U" } });
    await ok(upload(mine, "FIR u\nGum U"));
    await ok(merge(mine, "Fir U", "Gum U"));
    expect(await schoolOf(theirs, untouched)).toBe("Fir U");
    expect(await savedAs(theirs, "fir u")).toBe("fir u");
    expect(await search(theirs, "gum")).toEqual([]);

    const everywhere = { ...mine, url: "/api/v1" };
    expect(await outcome(upload(everywhere, "Gum U"))).toBe("403 forbidden");
    expect(await outcome(merge(everywhere, "Fir U", "Gum U"))).toBe("403 forbidden");
  });

  it("applies the deployment's merges at every event, and then the event's own", async () => {
    const [plain, choosy, all] = [await newEvent(), await newEvent(), await deployment()];
    await ok(upload(all, "Oak University"));
    await ok(merge(choosy, "Oak University", "The Oaks"));
    for (const event of [plain, choosy]) await applicant(event, { answers: { school: "OU" } });
    expect((await ok(merge(all, "OU", "oak university"))).answers).toBe(2);

    for (const [event, name] of [
      [plain, "Oak University"],
      [choosy, "The Oaks"],
    ]) {
      expect(Object.values(await answersAt(event))).toMatchObject([{ school: name }]);
      expect(await savedAs(event, "ou")).toBe(name);
      expect(await search(event, "oak")).toEqual([name]);
    }
    expect(await outcome(merge(plain, "OU", "Other"))).toBe("409 school_already_merged");
  });
});

it("searches the deployment's list without naming an event", async () => {
  const everywhere = await deployment();
  await ok(upload(everywhere, "Quince College"));
  expect(await search(everywhere, "quin")).toEqual(["Quince College"]);
});
