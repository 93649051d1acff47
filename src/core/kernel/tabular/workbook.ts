import { invalidField } from "../refusals.ts";
import { tableRefusals } from "./refusals.ts";
import { tooLarge } from "./table.ts";
import { type Listener, readXml } from "./xml.ts";
import { openZip, type Part } from "./zip.ts";

const MAX_SHARED_STRINGS_BYTES = 32_000_000;
const MAX_STRUCTURE_BYTES = 10_000_000;

/** One sheet, with what its cells refer to. */
export interface Workbook {
  sheetName: string;
  sheet: Part;
  sharedString(index: number): string;
  /** By the index of a style, whether it shows its number as a date. */
  dateStyles: boolean[];
  /** Day 0 of the workbook's dates. */
  epoch: number;
}

function atMost(maxBytes: number, part: Part | undefined): Part | undefined {
  if (!part || part.size <= maxBytes) return part;
  throw tooLarge(
    "This xlsx file inflates to more than can be held. Save the sheet as CSV instead.",
  );
}

/** Gathers a string's or a cell's text: its runs, less the phonetic guides of Japanese. */
export function textCollector(): Required<Listener> & { take(): string } {
  let gathered = "";
  let isInText = false;
  let isPhonetic = false;
  const mark = (name: string, isOpen: boolean): void => {
    if (name === "t" || name === "v") isInText = isOpen;
    if (name === "rPh") isPhonetic = isOpen;
  };
  return {
    open: (name) => mark(name, true),
    close: (name) => mark(name, false),
    text(text) {
      if (isInText && !isPhonetic) gathered += text;
      if (gathered.length > 1_000_000) throw tooLarge("A cell of this xlsx file is too long.");
    },
    take() {
      const text = gathered
        .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number(`0x${code}`)))
        .replace(/\r\n?/g, "\n");
      gathered = "";
      return text;
    },
  };
}

/** Kept as UTF-8 in one buffer: as strings they would take several times the memory. */
function readSharedStrings(part: Part | undefined): Workbook["sharedString"] {
  const store = Buffer.alloc(part?.size ?? 0);
  const ends = [0];
  const collector = textCollector();
  readXml(part, {
    ...collector,
    close(name) {
      collector.close(name);
      if (name !== "si") return;
      const start = ends.at(-1) ?? 0;
      ends.push(start + store.write(collector.take(), start));
    },
  });
  return (index) => store.toString("utf8", ends[index] ?? 0, ends[index + 1] ?? 0);
}

const isBuiltInDateFormat = (id: number): boolean =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58);

function readDateStyles(part: Part | undefined): boolean[] {
  const customFormats = new Map<number, boolean>();
  const styles: boolean[] = [];
  let isInCellStyles = false;
  readXml(part, {
    open(name, attribute) {
      const id = Number(attribute("numFmtId"));
      if (name === "cellXfs") isInCellStyles = true;
      if (name === "numFmt" && !customFormats.has(id)) {
        const code = attribute("formatCode")?.slice(0, 255) ?? "";
        customFormats.set(id, /[dy]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "")));
      }
      if (name === "xf" && isInCellStyles) {
        styles.push(customFormats.get(id) ?? isBuiltInDateFormat(id));
      }
    },
    close(name) {
      if (name === "cellXfs") isInCellStyles = false;
    },
  });
  return styles;
}

export function openWorkbook(bytes: Uint8Array, wantedSheet: string | undefined): Workbook {
  const parts = openZip(bytes);
  if (!parts.has("xl/workbook.xml")) throw tableRefusals.unsupported_table();

  // Under each relation's id, and under its type, such as "styles".
  const related = new Map<string | undefined, Part | undefined>();
  readXml(atMost(MAX_STRUCTURE_BYTES, parts.get("xl/_rels/workbook.xml.rels")), {
    open(_, attribute) {
      const target = attribute("Target")?.toLowerCase() ?? "";
      const part = parts.get(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
      related.set(attribute("Id"), part).set(attribute("Type")?.split("/").at(-1), part);
    },
  });

  const sheets: { name: string; part: Part; isVisible: boolean }[] = [];
  let epoch = Date.UTC(1899, 11, 30);
  readXml(atMost(MAX_STRUCTURE_BYTES, parts.get("xl/workbook.xml")), {
    open(name, attribute) {
      if (/^(1|true)$/.test(attribute("date1904") ?? "")) epoch = Date.UTC(1904, 0, 1);
      const part = name === "sheet" && related.get(attribute("id"));
      const isVisible = (attribute("state") ?? "visible") === "visible";
      if (part) sheets.push({ name: attribute("name") ?? "", part, isVisible });
    },
  });
  const chosen = sheets.find(({ name, isVisible }) =>
    wantedSheet === undefined ? isVisible : name.toLowerCase() === wantedSheet.toLowerCase(),
  );
  if (!chosen) {
    const names = sheets.slice(0, 20).map(({ name }) => `"${name}"`);
    throw invalidField("sheet", `Name one of this file's sheets: ${names.join(", ")}.`);
  }
  return {
    sheetName: chosen.name,
    sheet: chosen.part,
    sharedString: readSharedStrings(atMost(MAX_SHARED_STRINGS_BYTES, related.get("sharedStrings"))),
    dateStyles: readDateStyles(atMost(MAX_STRUCTURE_BYTES, related.get("styles"))),
    epoch,
  };
}
