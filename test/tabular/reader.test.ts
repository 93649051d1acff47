import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readingsOf, timeOf } from "../../src/core/kernel/tabular/dates.ts";
import { openTable } from "../../src/core/kernel/tabular/read.ts";
import { csvLine } from "../../src/core/kernel/tabular/write.ts";
import { workbookOf } from "./xlsx-files.ts";

async function rowsOf(file, options) {
  const bytes = typeof file === "string" ? new TextEncoder().encode(file) : file;
  const rows = await Array.fromAsync(openTable(bytes, options).rows());
  return rows.map(({ line, cells }) => [line, ...cells]);
}

describe("text files", () => {
  it.each(["\n", "\r\n", "\r"])("numbers lines as an editor does, with %j", async (end) => {
    const text = 'a,b\n\n"one\n\ntwo",x\n   \n,\n "q, r" , 5" tall\n'.replaceAll("\n", end);
    expect(await rowsOf(text)).toEqual([
      [1, "a", "b"],
      [3, "one\n\ntwo", "x"],
      [8, "q, r", '5" tall'],
    ]);
  });

  it("keeps a line end and a letter whole where a piece of the file ends", async () => {
    const long = "x".repeat(65_535);
    expect(await rowsOf(`${long}\r\n${long.slice(1)}é\r\nz`)).toEqual([
      [1, long],
      [2, `${long.slice(1)}é`],
      [3, "z"],
    ]);
  });

  it("is not misled by commas in a file of semicolons or tabs", async () => {
    expect((await rowsOf("a;b\n1;x, y, z\n2;p, q"))[1]).toEqual([2, "1", "x, y, z"]);
    expect((await rowsOf("a\tb\tc\n\t\tx, y"))[1]).toEqual([2, "", "", "x, y"]);
  });

  it("names the line of a quote that is never closed", async () => {
    await expect(rowsOf('a,b\n1,2\n\n3,"four\n5,6\n')).rejects.toThrow(/line 4 /);
  });

  it("asks for the encoding of a file in another code page", async () => {
    const cyrillic = Uint8Array.of(0x61, 0x0a, 0xc8, 0xe2, 0xe0, 0xed);
    await expect(rowsOf(cyrillic)).rejects.toThrow(/Line 2 .*encoding=windows-1251/);
    expect((await rowsOf(cyrillic, { encoding: "windows-1251" }))[1]).toEqual([2, "Иван"]);
  });

  it("reads back whatever the writer wrote, and writes no formula", async () => {
    const piece = fc.constantFrom(...`='+-@",;\n\t0 1aé李`);
    const cell = fc.string({ unit: piece, minLength: 1 }).map((text) => text.trim());
    const property = fc.asyncProperty(fc.array(cell, { maxLength: 4 }), async (cells) => {
      const line = csvLine(["first", ...cells]);
      expect(await rowsOf(line, { delimiter: "comma" })).toEqual([[1, "first", ...cells]]);
      for (const text of cells) expect(csvLine([text])).not.toMatch(/^"?[=+\-@]/);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("xlsx files", () => {
  it("reads each kind of cell from the first visible sheet", async () => {
    const strings = "<si><r><t>Ri</t></r><r><t>ch &amp; &#x1F600;</t></r><rPh><t>no</t></rPh></si>";
    const sheet = `<row r="3"><c r="A3" t="s"><v>0</v></c>
      <c r="C3" t="inlineStr"><is><t>a_x000D_\nb</t></is></c><c r="D3" s="1"><v>38445</v></c>
      <c r="E3" s="2"><v>38445.5</v></c><c r="F3"><f>1/3</f><v>0.30000000000000004</v></c>
      <c r="G3" t="e"><v>#N/A</v></c><c r="H3" t="b"><v>1</v></c><c r="I3"><v>4.1655501E9</v></c></row>`;
    const file = workbookOf(sheet, strings);
    const cells = ["Rich & 😀", "", "a\nb", "2005-04-03", "2005-04-03T12:00:00", "0.3", "", "TRUE"];
    expect(await rowsOf(file)).toEqual([[3, ...cells, "4165550100"]]);
    expect(await rowsOf(file, { sheet: "old" })).toEqual([[1, "7"]]);
    await expect(rowsOf(file, { sheet: "Other" })).rejects.toThrow(/"Old", "Responses"/);
  });

  it("counts days from 1904 where the workbook does", async () => {
    const file = workbookOf('<row><c s="1"><v>1</v></c></row>', "", '<workbookPr date1904="1"/>');
    expect(await rowsOf(file)).toEqual([[1, "1904-01-02"]]);
  });

  it("refuses a file that inflates far past its size, whatever size it declares", async () => {
    const bomb = Buffer.from(workbookOf("<row/>".repeat(1_000_000)));
    await expect(rowsOf(bomb)).rejects.toMatchObject({ code: "table_too_large" });
    bomb.writeUInt32LE(1000, bomb.lastIndexOf("PK\x01\x02", "latin1") + 24);
    await expect(rowsOf(bomb)).rejects.toMatchObject({ code: "table_too_large" });
  });

  it("refuses a sheet that repeats one long string without end", async () => {
    const sheet = '<row><c t="s"><v>0</v></c></row>'.repeat(400);
    const table = openTable(workbookOf(sheet, `<si><t>${"x".repeat(200_000)}</t></si>`));
    await expect(Array.fromAsync(table.rows(), () => 0)).rejects.toThrow(/inflates/);
  });

  it("refuses a file that is cut short", async () => {
    await expect(rowsOf(workbookOf("").subarray(0, 300))).rejects.toThrow(/damaged/);
  });
});

describe("dates", () => {
  const now = Date.UTC(2026, 0, 1);

  it.each([
    "2005-04-03",
    "2005/4/3",
    "20050403",
    "3 April 2005",
    "Sunday, April 3rd, 2005",
    "03-Apr-05",
    "2005-04-03T23:30:00-04:00",
    "2005/04/03 1:02:03 PM EST",
    "38445",
  ])("reads %s one way only", (cell) => {
    expect(readingsOf(cell, now)).toEqual({ dmy: "2005-04-03", mdy: "2005-04-03" });
  });

  it.each(["2005-02-30", "31/31/2005", "April 2005", "soon"])("finds no day in %s", (cell) => {
    expect(readingsOf(cell, now)).toEqual({ dmy: undefined, mdy: undefined });
  });

  it.each([
    ["2026/01/05 3:04:05 PM GMT+5:30", "2026-01-05T09:34:05.000Z"],
    ["2026-01-05T12:00:00.123Z", "2026-01-05T12:00:00.123Z"],
    ["1/5/2026 12:30 AM", "2026-01-05T05:30:00.000Z"],
  ])("places %s in time", (cell, instant) => {
    expect(timeOf(cell, "2026-01-05", "America/Toronto").at).toBe(Date.parse(instant));
  });
});
