import { describe, expect, it } from "vitest";
import { checkForm } from "../../src/core/model/forms/consistency.ts";
import { PRESETS } from "../../src/presets/index.ts";
import { eventWithForm, faults, putForm, save } from "../support/applying.ts";
import { newEvent, person } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";

const keysOf = (list) => list.map(({ key }) => key);

describe("forms", () => {
  it("show the public no rubric, no staff question and no staff form", async () => {
    const event = await eventWithForm({
      questions: [{ key: "idea" }, { key: "flag", read: ["staff"], write: ["staff"] }],
      rubric: [{ key: "spark", label: "Spark", max: 3 }],
    });
    await ok(putForm(event, "vip", { staffOnly: true }));

    const seen = await stranger.get(`${event.url}/forms`);
    expect(seen.usage.trips).toBe(1);
    expect(keysOf(seen.body.items)).toEqual(["custom"]);
    expect(seen.text).not.toMatch(/flag|spark|rubric/);
    expect(await outcome(stranger.get(`${event.url}/forms/vip`))).toBe("404 form_not_found");
    const whole = await ok(event.organizer.get(`${event.url}/forms/custom`));
    expect([keysOf(whole.questions), keysOf(whole.rubric)]).toEqual([["idea", "flag"], ["spark"]]);
  });

  it("take back what they gave, and apply a change to the next request", async () => {
    const event = await newEvent();
    const hacker = await person();
    const url = `${event.url}/forms/mlh`;
    const form = await ok(event.organizer.get(url));
    expect(await outcome(save(hacker, event, { pet: "cat" }))).toBe("400 invalid_input");
    form.questions.push({ key: "pet", label: "Pet", type: "text" });
    await ok(event.organizer.put(url, form));
    expect((await ok(save(hacker, event, { pet: "cat" }))).answers).toEqual({ pet: "cat" });
  });

  it("make another form the default when it is put first", async () => {
    const event = await newEvent();
    await ok(putForm(event, "short?first=true", {}));
    expect((await ok(save(await person(), event, {}))).form).toBe("short");
  });

  it("name every inconsistency", async () => {
    const event = await newEvent();
    const refused = putForm(event, "bad", {
      questions: [
        { key: "a", save: { pattern: "(?=x)" } },
        { key: "a", type: "choice" },
        { key: "age", submit: { min: 5, max: 1 } },
        { key: "b", askIf: { question: "nowhere", is: "answered" } },
        { key: "c", askIf: { question: "d", is: "answered" } },
        { key: "d", askIf: { question: "c", is: "below", value: 3 } },
        { key: "e", type: "choice", choices: ["Tea", "tea"] },
        { key: "f", askIf: { question: "e", is: "oneOf", value: ["Coffee"] } },
      ],
      rubric: [{ key: "x", label: "X", max: 1, markIf: { question: "gone", is: "answered" } }],
    });
    expect(Object.keys(await faults(refused)).sort()).toEqual([
      "adultAge",
      "questions.0.save.pattern",
      "questions.1.choices",
      "questions.1.key",
      "questions.2.submit.max",
      "questions.2.type",
      "questions.3.askIf.question",
      "questions.4.askIf.question",
      "questions.5.askIf.is",
      "questions.5.askIf.question",
      "questions.6.choices.1",
      "questions.7.askIf.value",
      "rubric.0.markIf.question",
    ]);
  });

  it("are consistent in every preset", () => {
    expect(PRESETS.flatMap(({ forms }) => forms.flatMap(checkForm))).toEqual([]);
  });

  it("keep a question's kind of value under stored answers, even through its removal", async () => {
    const event = await eventWithForm({ questions: [{ key: "size" }, { key: "unused" }] });
    await ok(save(await person(), event, { size: "big" }));
    const put = (...questions) => putForm(event, "custom", { questions });
    await ok(put({ key: "size", type: "longText" }, { key: "unused", type: "integer" }));
    const retyped = { key: "size", type: "integer" };
    expect(await faults(put({ key: "unused" }, retyped))).toEqual({
      "questions.1.type": "invalid",
    });
    await ok(put());
    expect(await outcome(put(retyped))).toBe("409 form_has_answers");
  });

  it("are deleted, or change kind, only while unused", async () => {
    const event = await newEvent();
    await ok(save(await person(), event, {}));
    const remove = (key) => outcome(event.organizer.delete(`${event.url}/forms/${key}`));
    expect(await remove("mlh")).toBe("409 form_in_use");
    expect(await outcome(putForm(event, "mlh", { kind: "mentor" }))).toBe("409 form_in_use");
    expect([await remove("guest"), await remove("guest")]).toEqual(["204", "404 form_not_found"]);
  });

  it("come from a preset later, without overwriting the event's own", async () => {
    const event = await newEvent({ presets: [] });
    await ok(putForm(event, "guest", { name: "Ours", kind: "guest" }));
    const add = (name) => event.organizer.post(`${event.url}/presets`, { name });
    expect(keysOf((await ok(add("mlh"))).items)).toEqual(["mlh"]);
    expect((await ok(stranger.get(`${event.url}/forms/guest`))).name).toBe("Ours");
    expect(await faults(add("nope"))).toEqual({ name: "invalid" });
  });
});

it("lists ISO's 249 countries and Kosovo", async () => {
  const { items } = await ok(stranger.get("/api/v1/countries"));
  expect(items).toContainEqual({ code: "CA", name: "Canada" });
  expect(items.filter(({ code }) => ["UK", "SU", "EU", "ZZ"].includes(code))).toEqual([]);
  expect(items).toHaveLength(250);
});
