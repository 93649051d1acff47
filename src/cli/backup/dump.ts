// Loads the SQL that D1 exports into a SQLite file, a statement at a time.
import { createReadStream } from "node:fs";
import type { DatabaseSync, SQLInputValue, StatementSync } from "node:sqlite";
import { Failure } from "../failure.ts";

interface Literal {
  value: SQLInputValue;
  /** Another value would have been exported in the same way. `exact-values.ts` settles which. */
  isDoubtful: boolean;
  end: number;
}

const INSERT = /^INSERT INTO "?(\w+)"?\s*(?:\([^)]*\)\s*)?VALUES\s*\(/;
const PLAIN = /NULL|-?Infinity|-?\d+(\.\d+)?(e[+-]?\d+)?/y;
const LINE_BREAK = /,'(\\[nr])',char\((10|13)\)\)/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function readText(line: string, at: number): Literal | undefined {
  let close = line.indexOf("'", at + 1);
  while (close !== -1 && line[close + 1] === "'") close = line.indexOf("'", close + 2);
  if (close === -1) return undefined;
  const value = line.slice(at + 1, close).replaceAll("''", "'");
  return { value, isDoubtful: value.includes("\uFFFD"), end: close + 1 };
}

/** A line break is written as `replace('a\nb','\n',char(10))`, which also hits a typed `\n`. */
function readReplaced(line: string, at: number): Literal | undefined {
  const inner = readLiteral(line, at + "replace(".length);
  const [tail, written = "", code] = (inner && matchAt(LINE_BREAK, line, inner.end)) ?? [];
  if (!inner || !tail) return undefined;
  const value = String(inner.value).replaceAll(written, String.fromCharCode(Number(code)));
  return { value, isDoubtful: true, end: inner.end + tail.length };
}

function readLiteral(line: string, at: number): Literal | undefined {
  if (line[at] === "'") return readText(line, at);
  if (line.startsWith("replace(", at)) return readReplaced(line, at);
  if (line.startsWith("X'", at)) {
    const hex = readText(line, at + 1);
    return hex && { ...hex, value: Buffer.from(String(hex.value), "hex") };
  }
  const [plain] = matchAt(PLAIN, line, at) ?? [];
  if (!plain) return undefined;
  const end = at + plain.length;
  if (plain === "NULL") return { value: null, isDoubtful: false, end };
  const number = Number(plain);
  if (Number.isSafeInteger(number)) return { value: BigInt(number), isDoubtful: false, end };
  return { value: number, isDoubtful: Number.isInteger(number), end };
}

/** Nothing unless the rest of the line is a list of values that this file can read. */
function readValues(line: string, start: number): Literal[] | undefined {
  const values: Literal[] = [];
  for (let next = readLiteral(line, start); next; next = readLiteral(line, next.end + 1)) {
    values.push(next);
    if (line[next.end] !== ",") return line.slice(next.end) === ");" ? values : undefined;
  }
  return undefined;
}

/** Node's own reader also ends a line at characters that a value may hold. */
async function* linesOf(path: string): AsyncGenerator<string> {
  let begun: Buffer[] = [];
  for await (const piece of createReadStream(path, { highWaterMark: 2 ** 20 })) {
    let start = 0;
    for (let end = piece.indexOf(10); end !== -1; end = piece.indexOf(10, start)) {
      const rest: Buffer = piece.subarray(start, end);
      yield (begun.length > 0 ? Buffer.concat([...begun, rest]) : rest).toString();
      [begun, start] = [[], end + 1];
    }
    begun.push(piece.subarray(start));
  }
  yield Buffer.concat(begun).toString();
}

/** Runs `sql`, unless more of it is still to come, as after the first `;` in a trigger. */
function runIfComplete(database: DatabaseSync, sql: string): boolean {
  if (!sql.trimEnd().endsWith(";")) return false;
  try {
    database.exec(sql);
    return true;
  } catch (error) {
    if (/incomplete input|unrecognized token: "'/.test((error as Error).message)) return false;
    throw new Failure(`D1's export cannot be read: ${(error as Error).message.slice(0, 200)}.`);
  }
}

/** Loads the export, and lists its doubtful values in the temporary table `doubts`. */
export async function loadDump(database: DatabaseSync, path: string): Promise<void> {
  database.exec("create temp table doubts (table_name, position, row_id); begin");
  const doubt = database.prepare("insert into temp.doubts values (?, ?, ?)");
  const inserts = new Map<string, StatementSync>();

  // Values are bound, because SQLite stops reading a statement at a NUL.
  function insertRow(line: string): boolean {
    const [head, table = ""] = INSERT.exec(line) ?? [];
    const values = head && readValues(line, head.length);
    if (!values) return false;
    const insert = inserts.get(head) ?? database.prepare(`${head}${values.map(() => "?")})`);
    inserts.set(head, insert);
    const { lastInsertRowid } = insert.run(...values.map(({ value }) => value));
    for (const [position, { isDoubtful }] of values.entries()) {
      if (isDoubtful) doubt.run(table, position, lastInsertRowid);
    }
    return true;
  }

  let begun = "";
  for await (const line of linesOf(path)) {
    if (!begun && (line === "" || insertRow(line))) continue;
    begun += `${line}\n`;
    if (runIfComplete(database, begun)) begun = "";
  }
  if (begun) throw new Failure("D1's export ends in the middle of a statement.");
  database.exec("commit");
}
