// The readers of uploaded tables: encodings, CSV, xlsx with its ZIP and XML, dates, cells, headers.
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect } from "vitest";
import { readDevpost } from "../../src/core/features/projects/devpost.ts";
import { readNames } from "../../src/core/features/schools/upload.ts";
import { readingsOf, timeOf } from "../../src/core/kernel/tabular/dates.ts";
import { guardText, unguardText } from "../../src/core/kernel/tabular/formulas.ts";
import { headerKey, openTable } from "../../src/core/kernel/tabular/read.ts";
import { csvLine } from "../../src/core/kernel/tabular/write.ts";
import { questionSchema } from "../../src/core/model/forms/definition.ts";
import { Fault, readAnswer } from "../../src/core/model/forms/values.ts";
import { readCell } from "../../src/core/workflows/transfer/cells.ts";
import { saysOther } from "../../src/core/workflows/transfer/choice-columns.ts";
import { headerMatcher } from "../../src/core/workflows/transfer/headers.ts";
import { PRESETS } from "../../src/presets/index.ts";
import { workbookOf, xlsxOf } from "../tabular/xlsx-files.ts";
import { anyText, property, textOf, unlessRefused } from "./properties.ts";

const NOW = Date.UTC(2027, 0, 1);

async function cellsOf(bytes, options) {
  return (await Array.fromAsync(openTable(bytes, options).rows())).map(({ cells }) => cells);
}

async function readsOrRefuses(bytes, options) {
  const rows = await unlessRefused(() => cellsOf(bytes, options));
  expect((rows ?? []).flat().filter((cell) => typeof cell !== "string")).toEqual([]);
}

const csvText = textOf(..."\",;\t|\n\r a\0é李=\ufeff'", '""', "sep=;\n", "\r\n");
const cell = textOf(..."\",;\t|\n a1é李😀=+-@'0<&").map((text) => `${text}.`.trim());
const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 5 });
const HEADER = ["one", "two", "three"];

const ENCODERS = {
  "utf-8": (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  "utf-16le": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "utf-16be": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};
const encoder = fc.constantFrom(...Object.values(ENCODERS));

const options = fc.record(
  {
    encoding: fc.oneof(fc.constantFrom("utf-16le", "shift_jis", "gbk", "iso-2022-kr"), anyText),
    delimiter: fc.constantFrom("comma", "tab", "none"),
  },
  { requiredKeys: [] },
);

property(
  "any bytes are a table or are refused",
  [fc.uint8Array({ size: "medium" }), options],
  readsOrRefuses,
);

property("any CSV is a table or is refused", [csvText, encoder], (text, encode) =>
  readsOrRefuses(encode(text)),
);

property("CSV reads back as written, in any encoding", [rows, encoder], async (body, encode) => {
  const table = [HEADER, ...body];
  expect(await cellsOf(encode(table.map(csvLine).join("")))).toEqual(table);
});

property("a guard against formulas comes off again", [fc.oneof(anyText, cell)], (text) => {
  expect(unguardText(guardText(text))).toBe(text);
});

property("a workbook reads back as written", [rows], async (body) => {
  expect(await cellsOf(xlsxOf(body.map((row) => row.map(guardText))))).toEqual(body);
});

const WORKBOOK = xlsxOf([HEADER, ["a", 1.5, new Date(NOW)], [true, "b", "c"]]);
const place = fc.noBias(fc.nat());

property(
  "a damaged ZIP is a table or is refused",
  [fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 4 })],
  (changes) => {
    const bytes = WORKBOOK.slice();
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return readsOrRefuses(bytes);
  },
);

const xml = textOf(
  ...'<>/"= &;',
  "&#x0;",
  "&#xD800;",
  "&#999999;",
  "<![CDATA[",
  "]]>",
  "<!--",
  "<?",
  "_x000D_",
  "<t>",
  "</c>",
  "<row>",
  "-1",
  "1e999",
  "__proto__",
);

property(
  "damaged XML is a table or is refused",
  [place, place, fc.nat(12), xml],
  (part, at, cut, text) => {
    const parts = unzipSync(WORKBOOK);
    const name = Object.keys(parts)[part % Object.keys(parts).length];
    const sound = strFromU8(parts[name]);
    const start = at % sound.length;
    parts[name] = strToU8(sound.slice(0, start) + text + sound.slice(start + cut));
    return readsOrRefuses(zipSync(parts));
  },
);

const oddNumber = fc.constantFrom(
  "",
  "0",
  "1",
  "2",
  "-1",
  "60",
  "0.5",
  "1e9",
  "1e308",
  "NaN",
  "length",
);
const sheetCell = fc
  .tuple(
    fc.constantFrom("A1", "XFD1", "ZZZZZZZZZ9", "1", ""),
    fc.constantFrom(..."snbde", "str", "inlineStr"),
    oddNumber,
    oddNumber,
  )
  .map(([at, type, style, value]) => `<c r="${at}" t="${type}" s="${style}"><v>${value}</v></c>`);

property(
  "any cells of a sheet are a table or are refused",
  [oddNumber, fc.array(sheetCell, { maxLength: 3 })],
  (line, cells) =>
    readsOrRefuses(workbookOf(`<row r="${line}">${cells.join("")}</row>`, "<si><t>a</t></si>")),
);

const dateText = fc.oneof(
  textOf(..."0123456789/-.: T+", "2024", "31", "99", "Feb", "pm", "Z", "12:30", "0000"),
  fc
    .tuple(fc.nat(99), fc.nat(99), textOf(..."+-:9 ", "pm", "utc"))
    .map(
      ([hour, minute, rest]) =>
        `9999-12-31 ${hour}:${String(minute).padStart(2, "0")}${rest.slice(0, 6)}`,
    ),
);

property("any text is a real date or none", [dateText], (text) => {
  for (const day of Object.values(readingsOf(text, NOW)).filter(Boolean)) {
    expect(new Date(day).toISOString().slice(0, 10)).toBe(day);
    expect(timeOf(text, day, "America/Toronto").at).toSatisfy(Number.isSafeInteger);
  }
});

property(
  "a date reads back however it is written",
  [fc.date({ min: new Date("1000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true })],
  (date) => {
    const [iso] = date.toISOString().split("T");
    const [year, month, day] = iso.split("-");
    const spelt = date.toLocaleDateString("en-US", { dateStyle: "long", timeZone: "UTC" });
    expect(readingsOf(`${day}.${month}.${year}`, NOW).dmy).toBe(iso);
    expect(readingsOf(`${+month}/${+day}/${year} 1:05 PM`, NOW).mdy).toBe(iso);
    if (year > "1600") expect(readingsOf(spelt, NOW).dmy).toBe(iso);
    expect(timeOf(date.toISOString(), iso, "Asia/Tokyo").at).toBe(+date);
  },
);

const question = fc.constantFrom(...questionSchema.shape.type.options).map((type) =>
  questionSchema.parse({
    key: "a",
    label: "A",
    type,
    choices: ["S", "a, b", "constructor", ","],
  }),
);
const cellText = fc.oneof(
  anyText,
  dateText,
  textOf(..."019.,e-[]\"' ;", "yes", "a, b", "small", "1e999"),
);

property(
  "any cell is a fault, or an answer that reads as itself",
  [question, cellText],
  (asked, text) => {
    const given = readCell(asked, text, { order: undefined, now: NOW });
    const answer = given instanceof Fault ? given : readAnswer(asked, given);
    if (answer instanceof Fault) return;
    expect(readAnswer(asked, JSON.parse(JSON.stringify(answer)))).toEqual(
      answer === 0 ? 0 : answer,
    );
  },
  { runs: 300 },
);

const FORMS = PRESETS.flatMap(({ forms }) => forms);
const names = FORMS.flatMap(({ questions }) => questions).flatMap(
  ({ key, label, choices = [] }) => [key, label, ...choices.slice(0, 3)],
);
const matchHeaders = headerMatcher(FORMS);

property(
  "no two headers get one field, unless one repeats the other",
  [fc.array(fc.oneof(anyText, fc.constantFrom(...names)))],
  (headers) => {
    const columns = matchHeaders(headers);
    const matched = columns.filter(
      ({ header, field, choice }) => field && !choice && !saysOther(header),
    );
    const spelling = ({ header }) => headerKey(header).replace(/\d+$/, "");
    expect(columns.map(({ header }) => header)).toEqual(headers);
    for (const rivals of Map.groupBy(matched, ({ field }) => field).values()) {
      expect(new Set(rivals.map(spelling)).size).toBe(1);
    }
  },
);

const link = fc.oneof(
  anyText,
  anyText.map((path) => `https://devpost.example/${path}`),
);
const DEVPOST = ["Project Title", "Submission Url", "Opt-In Prizes", "Video Demo Link", ""];

property(
  "any Devpost export gives distinct projects or is refused",
  [fc.array(fc.tuple(anyText, link, cell, link, anyText), { maxLength: 4 })],
  async (body) => {
    const bytes = Buffer.from([DEVPOST, ...body].map(csvLine).join(""));
    const reading = { knownTracks: ["a, a"], includeHidden: false };
    const read = await unlessRefused(() => readDevpost(openTable(bytes), reading));
    const { submissions = [] } = read ?? {};
    expect(new Set(submissions.map(({ key }) => key)).size).toBe(submissions.length);
    for (const { url } of submissions) expect(url).toMatch(/^https?:/);
  },
);

property(
  "any list of schools gives names of one line or is refused",
  [fc.oneof(csvText, anyText)],
  async (text) => {
    const read = await unlessRefused(() => readNames(Buffer.from(text), {}));
    for (const name of read?.names ?? []) expect(name).toMatch(/^\P{Cc}+$/u);
  },
);
