import { strToU8, zipSync } from "fflate";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** A workbook around the XML of one sheet's rows. Style 1 is a date; style 2 a custom one. */
export function workbookOf(sheetData, sharedStrings = "", properties = "") {
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="http://example.com/${type}" Target="${target}"/>`;
  const parts = {
    "xl/workbook.xml": `<workbook>${properties}<sheets>
      <sheet name="Old" state="hidden" r:id="old"/><sheet name="Responses" r:id="new"/>
      </sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>
      ${relation("old", "worksheet", "worksheets/sheet1.xml")}
      ${relation("new", "worksheet", "/xl/worksheets/sheet2.xml")}
      ${relation("strings", "sharedStrings", "sharedStrings.xml")}
      ${relation("styles", "styles", "styles.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d/m/yyyy h:mm"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    "xl/sharedStrings.xml": `<sst>${sharedStrings}</sst>`,
    "xl/worksheets/sheet1.xml":
      "<worksheet><sheetData><row><c><v>7</v></c></row></sheetData></worksheet>",
    "xl/worksheets/sheet2.xml": `<?xml version="1.0"?>\r\n<worksheet><sheetData>${sheetData}</sheetData></worksheet>`,
  };
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { level: 1 });
}

/** Rows of text, numbers, booleans and dates, as Excel saves them. */
export function xlsxOf(rows) {
  const strings = new Map();
  const cell = (value, at) => {
    if (value instanceof Date)
      return `<c r="${at}" s="1"><v>${value / 86_400_000 + 25_569}</v></c>`;
    if (typeof value === "number") return `<c r="${at}"><v>${value}</v></c>`;
    if (typeof value === "boolean") return `<c r="${at}" t="b"><v>${Number(value)}</v></c>`;
    if (value === "") return "";
    if (!strings.has(value)) strings.set(value, strings.size);
    return `<c r="${at}" t="s"><v>${strings.get(value)}</v></c>`;
  };
  const sheet = rows.map((row, index) => {
    const cells = row.map((value, at) => cell(value, String.fromCharCode(65 + at) + (index + 1)));
    return `<row r="${index + 1}">${cells.join("")}</row>`;
  });
  const shared = [...strings.keys()].map((text) => `<si><t>${escaped(text)}</t></si>`);
  return workbookOf(sheet.join(""), shared.join(""));
}

/** A workbook of visible sheets, each the XML of its rows, by name. Style 1 has the given format. */
export function bookOf(sheets, formatCode = "General") {
  const each = (write) => Object.keys(sheets).map(write).join("");
  const parts = {
    "xl/workbook.xml": `<workbook>${each((name) => `<sheet name="${name}" r:id="${name}"/>`)}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>
      ${each((name) => `<Relationship Id="${name}" Type="a/worksheet" Target="${name}.xml"/>`)}
      <Relationship Id="s" Type="a/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmt numFmtId="164" formatCode="${formatCode}"/>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
  };
  for (const [name, rows] of Object.entries(sheets))
    parts[`xl/${name}.xml`] = `<worksheet>${rows}</worksheet>`;
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
  );
}
