import { beforeAll, describe, expect, it } from "vitest";
import { openTable, rowsBelow } from "../../src/core/kernel/tabular/read.ts";
import { newEvent } from "../support/fixtures.ts";
import { workbookOf } from "./xlsx-files.ts";

const READERS = {
  registrations: [["Email"], ["ana@example.com"]],
  schools: [
    ["School", "Town"],
    ["Maple University", "Elm"],
  ],
  projects: [
    ["Project Title", "Submission Url"],
    ["Kite", "https://devpost.example/kite"],
  ],
};

const cellXml = (text) => (text ? `<c t="str"><v>${text}</v></c>` : "<c/>");
const WRITERS = {
  csv: (rows) => rows.map((cells) => cells.join()).join("\n"),
  xlsx: (rows) =>
    workbookOf(rows.map((cells) => `<row>${cells.map(cellXml).join("")}</row>`).join("")),
};

const endingIn = (cells, width, last) => [
  ...cells,
  ...Array(width - cells.length - 1).fill(""),
  last,
];

describe("a table past its limits is refused, and never cut", () => {
  let event: unknown;
  beforeAll(async () => {
    event = await newEvent();
  });
  const send = (reader, raw) =>
    event.organizer.post(`${event.url}/${reader}/import?dryRun=true`, undefined, { raw });

  describe.each(Object.entries(READERS))("of %s", (reader, [header, row]) => {
    it.each(Object.keys(WRITERS))("takes 1,000 columns of %s and no more", async (format) => {
      const wide = (width, last) =>
        send(reader, WRITERS[format]([header, endingIn(row, width, last)]));
      expect((await wide(1000, "x")).status).toBe(200);
      expect((await wide(1200, "")).status).toBe(200);
      for (const width of [1001, 1200]) {
        const { status, body } = await wide(width, "x");
        expect([status, body.code]).toEqual([413, "table_too_large"]);
        expect(body.detail).toMatch(/1,000 columns.*line 2/);
      }
    });

    it("refuses the 100,001st row", async () => {
      // Devpost's own limit on projects comes first.
      const { status, body } = await send(reader, `${header}\n${"x\n".repeat(100_001)}`);
      expect([status, body.code]).toEqual([413, "table_too_large"]);
    });
  });

  it("counts neither titles nor empty rows", async () => {
    const countOf = async (rows) => {
      const lines = Array.from({ length: rows }, (_, index) => `<row><c><v>${index}</v></c></row>`);
      const top = `<row>${cellXml("Title")}</row><row>${cellXml("Email")}</row>`;
      const table = openTable(workbookOf(`${top}<row>${cellXml(" ")}</row>${lines.join("")}`));
      return (await Array.fromAsync(rowsBelow(table, { line: 2, cells: ["Email"] }), () => 0))
        .length;
    };
    expect(await countOf(100_000)).toBe(100_000);
    await expect(countOf(100_001)).rejects.toThrow(/100,000 rows/);
  });
});
