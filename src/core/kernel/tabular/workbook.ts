import { posix } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import { type NumberFormat, numberFormat } from "./number-formats.ts";
import { tableRefusals } from "./refusals.ts";
import { tooLarge } from "./table.ts";
import { type Listener, readXml } from "./xml.ts";
import { openZip, type Part } from "./zip.ts";

const MAX_SHARED_STRINGS_BYTES = 32_000_000;
const MAX_STRUCTURE_BYTES = 10_000_000;

export interface Sheet {
  name: string;
  part: Part;
  isVisible: boolean;
}

/** The sheets, with what their cells refer to. */
export interface Workbook {
  sheets: Sheet[];
  sharedString(index: number): string;
  /** By the index of a style, how it shows a number. */
  formats: NumberFormat[];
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

function readFormats(part: Part | undefined): NumberFormat[] {
  const codes = new Map<number, string | undefined>();
  const byId = new Map<number, NumberFormat>();
  const formats: NumberFormat[] = [];
  let isInCellStyles = false;
  readXml(part, {
    open(name, attribute) {
      const id = Number(attribute("numFmtId"));
      if (name === "cellXfs") isInCellStyles = true;
      if (name === "numFmt" && !codes.has(id)) codes.set(id, attribute("formatCode"));
      if (name === "xf" && isInCellStyles) {
        const format = byId.get(id) ?? numberFormat(id, codes.get(id));
        byId.set(id, format);
        formats.push(format);
      }
    },
    close(name) {
      if (name === "cellXfs") isInCellStyles = false;
    },
  });
  return formats;
}

/** The paths that a part refers to, under each relation's id and under its type, such as "styles". */
function relationsOf(parts: Map<string, Part>, path: string): Map<string | undefined, string> {
  const folder = posix.dirname(path);
  const index = posix.join(folder, "_rels", `${posix.basename(path)}.rels`);
  const related = new Map<string | undefined, string>();
  readXml(atMost(MAX_STRUCTURE_BYTES, parts.get(index)), {
    open(_, attribute) {
      const target = attribute("Target")?.toLowerCase().replaceAll("\\", "/") ?? "";
      const whole = posix.resolve("/", folder, target).slice(1);
      const found = parts.has(whole) ? whole : unescapeUrl(whole);
      related.set(attribute("Id"), found).set(attribute("Type")?.split("/").at(-1), found);
    },
  });
  return related;
}

export function openWorkbook(bytes: Uint8Array): Workbook {
  const parts = openZip(bytes);
  const path = relationsOf(parts, "").get("officeDocument") ?? "xl/workbook.xml";
  // A binary workbook has the same index, and so has a Word file, which turns out to have no sheet.
  if (path.endsWith(".bin")) throw tableRefusals.unsupported_table();
  const related = relationsOf(parts, path);
  const partAt = (name: string | undefined): Part | undefined => parts.get(related.get(name) ?? "");

  const sheets: Sheet[] = [];
  let epoch = Date.UTC(1899, 11, 30);
  readXml(atMost(MAX_STRUCTURE_BYTES, parts.get(path)), {
    open(name, attribute) {
      if (/^(1|true)$/.test(attribute("date1904") ?? "")) epoch = Date.UTC(1904, 0, 1);
      const part = name === "sheet" && partAt(attribute("id"));
      const isVisible = (attribute("state") ?? "visible") === "visible";
      if (part) sheets.push({ name: attribute("name") ?? "", part, isVisible });
    },
  });
  if (sheets.length === 0) throw tableRefusals.unsupported_table();
  return {
    sheets,
    sharedString: readSharedStrings(atMost(MAX_SHARED_STRINGS_BYTES, partAt("sharedStrings"))),
    formats: readFormats(atMost(MAX_STRUCTURE_BYTES, partAt("styles"))),
    epoch,
  };
}
