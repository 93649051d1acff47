import { expect, it } from "vitest";
import { optionsOf } from "../../src/shared/choices.ts";
import { eventWithForm, submit } from "../support/applying.ts";
import { applicant, newEvent, person } from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { answersAt, exported, importFile, sendExport } from "../transfer/helpers.ts";

/** By the value that 0.1.0 stored. */
const LEVELS = {
  "Below secondary school": "Less than Secondary / High School",
  "Secondary school": "Secondary / High School",
  "Undergraduate (two years)": "Undergraduate University (2 year - community college or similar)",
  "Undergraduate (three years or more)": "Undergraduate University (3+ year)",
  Graduate: "Graduate University (Masters, Professional, Doctoral, etc)",
  Bootcamp: "Code School / Bootcamp",
  Vocational: "Other Vocational / Trade Program or Apprenticeship",
  Postdoctoral: "Post Doctorate",
  Other: "Other",
  "Not a student": "I’m not currently a student",
  "Prefer not to answer": "Prefer not to answer",
};

it("shows MLH's levels of study and diets, and keeps the values of 0.1.0", async () => {
  const { questions } = await ok(stranger.get(`${(await newEvent()).url}/forms/mlh`));
  const options = (wanted) => optionsOf(questions.find(({ key }) => key === wanted));
  expect(options("levelOfStudy").map(({ value, label }) => [value, label])).toEqual(
    Object.entries(LEVELS),
  );
  expect(options("dietaryRestrictions").map(({ label }) => label)).toEqual([
    ...["Vegetarian", "Vegan", "Celiac Disease", "Allergies", "Kosher", "Halal"],
    ...["Gluten-free", "Nut allergy"],
  ]);
});

it("takes someone with one name, and gives MLH what they chose to say", async () => {
  const event = await newEvent();
  const demographics = {
    pronouns: "they/them",
    gender: "Agender",
    ethnicity: ["Korean", "Métis"],
    underrepresented: "Unsure",
  };
  const { answers } = await ok(
    submit(await person(), event, {
      ...demographics,
      lastName: null,
      levelOfStudy: "Post Doctorate",
      dietaryRestrictions: ["Celiac Disease", "Nut allergy", "Allergies"],
    }),
  );
  expect(answers.levelOfStudy).toBe("Postdoctoral");
  const [record] = await exported(event, { audience: "mlh" });
  expect(record).toMatchObject({
    ...demographics,
    levelOfStudy: "Post Doctorate",
    dietaryRestrictions: ["Celiac Disease", "Allergies"],
  });
  expect(record.lastName ?? null).toBeNull();
});

it("exports in MLH's values from a form without their labels, and imports them again", async () => {
  const questions = [
    { key: "levelOfStudy", type: "choice", choices: Object.keys(LEVELS) },
    { key: "mlhDataSharing", type: "consent" },
  ];
  const [from, to] = [await eventWithForm({ questions }), await eventWithForm({ questions })];
  for (const [index, levelOfStudy] of Object.keys(LEVELS).entries()) {
    const email = `level-${index + 10}@example.com`;
    await applicant(from, { email, form: "custom", answers: { levelOfStudy } });
  }
  const levelsIn = (records) => records.map(({ levelOfStudy }) => levelOfStudy);
  expect(levelsIn(await exported(from, { audience: "mlh" }))).toEqual(Object.values(LEVELS));
  expect(levelsIn(await exported(from))).toEqual(Object.keys(LEVELS));

  await importFile(to, (await sendExport(from, { audience: "mlh" })).text);
  expect(levelsIn(Object.values(await answersAt(to))).sort()).toEqual(Object.keys(LEVELS).sort());
});
