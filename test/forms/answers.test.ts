import { describe, expect, it } from "vitest";
import { eventWithForm, faults, mine, save } from "../support/applying.ts";
import { person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";

const choices = ["Tea", "Café"];

/** A question, what is sent, and then what is stored or `{ fault }`. */
const CASES = [
  [{ type: "text" }, "  李明 \u0000", "李明"],
  [{ type: "text" }, "   ", undefined],
  [{ type: "text" }, "😀".repeat(256), "😀".repeat(256)],
  [{ type: "text" }, "x".repeat(257), { fault: "too_big" }],
  [{ type: "text", save: { max: 300 } }, "x".repeat(300), "x".repeat(300)],
  [{ type: "text" }, 7, { fault: "invalid_type" }],
  [{ type: "text" }, { $ne: "" }, { fault: "invalid_type" }],
  [
    { type: "text", save: { pattern: "(a+)+" } },
    `${"a".repeat(200)}!`,
    { fault: "invalid_format" },
  ],
  [{ type: "longText" }, "x".repeat(5001), { fault: "too_big" }],
  [{ type: "longText", save: { maxWords: 2 } }, "one \n two", "one \n two"],
  [{ type: "longText", save: { maxWords: 2 } }, "one two three", { fault: "too_big" }],
  [{ type: "email" }, " Ada@Example.COM", "ada@example.com"],
  [{ type: "email" }, "ada@example", { fault: "invalid_format" }],
  [{ type: "phone" }, "+1 (416) 555-0100 x12", "+1 (416) 555-0100 x12"],
  [{ type: "phone" }, "call me", { fault: "invalid_format" }],
  [{ type: "url" }, "example.com/ada", "https://example.com/ada"],
  [{ type: "url" }, "javascript:alert(1)", { fault: "invalid_format" }],
  [{ type: "date" }, "2008-02-29", "2008-02-29"],
  [{ type: "date" }, "2007-02-29", { fault: "invalid_format" }],
  [{ type: "country" }, "ca", "CA"],
  [{ type: "country" }, "cote d'ivoire", "CI"],
  [{ type: "country" }, "UK", "GB"],
  [{ type: "country" }, "Saint Kitts and Nevis", "KN"],
  [{ type: "country" }, "Atlantis", { fault: "invalid_format" }],
  [{ type: "country", allowOther: true }, "Atlantis", "Atlantis"],
  [{ type: "integer" }, 0, 0],
  [{ type: "integer" }, 1.5, { fault: "invalid_type" }],
  [{ type: "integer" }, "3", { fault: "invalid_type" }],
  [{ type: "number", save: { min: 1 } }, 0.5, { fault: "too_small" }],
  [{ type: "boolean" }, false, false],
  [{ type: "consent" }, "true", { fault: "invalid_type" }],
  [{ type: "choice", choices }, "cafe", "Café"],
  [{ type: "choice", choices }, "Milk", { fault: "invalid_value" }],
  [{ type: "choices", choices }, ["tea", "Tea", ""], ["Tea"]],
  [{ type: "choices", choices }, [], undefined],
  [{ type: "choices", choices, allowOther: true }, "No nuts", ["No nuts"]],
  [{ type: "choices", choices, save: { max: 1 } }, choices, { fault: "too_big" }],
  [{ write: ["staff"] }, "x", { fault: "read_only" }],
  [{ read: ["staff"], write: ["staff"] }, "x", { fault: "unknown_field" }],
  [{ stage: "rsvp" }, "x", { fault: "wrong_stage" }],
].map(([question, sent, result], index) => ({ key: `q${index}`, question, sent, result }));

const byKey = (cases, pick, prefix = "") =>
  Object.fromEntries(cases.map((one) => [prefix + one.key, pick(one)]));

describe("answers", () => {
  it("are stored in one spelling, or refused with every fault named", async () => {
    const event = await eventWithForm({
      questions: CASES.map(({ key, question }) => ({ key, ...question })),
    });
    const hacker = await person();
    const sending = (cases) =>
      save(
        hacker,
        event,
        byKey(cases, ({ sent }) => sent),
      );
    const bad = CASES.filter(({ result }) => result?.fault);
    const good = CASES.filter((one) => !bad.includes(one));

    expect(await faults(sending(CASES))).toEqual(
      byKey(bad, ({ result }) => result.fault, "answers."),
    );
    expect((await ok(hacker.get(`${event.url}/me`))).registration).toBeNull();
    expect((await ok(sending(good))).answers).toEqual(byKey(good, ({ result }) => result));
  });

  it("meet submit rules only on submission, and only where the question is asked", async () => {
    const submit = { required: true };
    const event = await eventWithForm({
      files: { resume: "required" },
      questions: [
        { key: "essay", submit: { minWords: 3 } },
        { key: "terms", type: "consent", submit },
        { key: "travels", type: "boolean", submit },
        { key: "by", submit, askIf: { question: "travels", is: "oneOf", value: [true] } },
        { key: "airport", submit, askIf: { question: "by", is: "oneOf", value: ["air"] } },
        { key: "badge", submit, write: ["staff"] },
      ],
    });
    const hacker = await person();
    const submitting = (answers) => faults(hacker.post(`${mine(event)}/submit`, { answers }));
    await ok(save(hacker, event, { essay: "Short", terms: false, travels: true, by: "air" }));
    expect(await submitting({ extra: 1 })).toEqual({
      "answers.extra": "unknown_field",
      "answers.essay": "too_small",
      "answers.terms": "required",
      "answers.airport": "required",
      "files.resume": "required",
    });
    expect(await submitting({ essay: null, terms: true, travels: false })).toEqual({
      "files.resume": "required",
    });
  });
});
