import { Readable } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { decodeText, encodingOf } from "./encoding.ts";
import {
  DELIMITERS,
  type Delimiter,
  MAX_COLUMNS,
  MAX_ROW_LENGTH,
  type Row,
  type Table,
  type TableOptions,
  tooManyColumns,
  unreadable,
} from "./table.ts";

const NAMES = Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[];

/** Excel's own way of naming the delimiter, on a first line. */
const HINT = /^"?sep=(.)"?\n/i;

const QUOTED_CELL = /(^|[,;\t|]) *"[^"]*(?:""[^"]*)*"/gm;

/** The one that is on the most lines, and most often the same number of times. */
function detectDelimiter(sample: string): Delimiter {
  const hinted = NAMES.find((name) => DELIMITERS[name] === HINT.exec(sample)?.[1]);
  if (hinted) return hinted;
  const lines = sample.replace(QUOTED_CELL, "$1").split("\n", 200);
  const scoreOf = (name: keyof typeof DELIMITERS): number => {
    const widths = lines.map((line) => line.split(DELIMITERS[name]).length).filter((n) => n > 1);
    const alike = [...Map.groupBy(widths, (width) => width).values()];
    return widths.length + Math.max(0, ...alike.map(({ length }) => length));
  };
  const [best] = NAMES.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  return best && scoreOf(best) > 0 ? best : "comma";
}

const breaksIn = (cells: readonly string[]): number => cells.join("").split("\n").length - 1;

/** The parser leaves the quotes on a cell that has spaces after its closing one. */
const unquote = (cell: string): string => /^"(.*)" +$/s.exec(cell)?.[1] ?? cell;

async function* readRows(text: Iterable<string>, delimiter: Delimiter): AsyncGenerator<Row> {
  let lastLine = 0;
  let emptyLinesBefore = 0;
  const parser = parse({
    delimiter: delimiter === "none" ? "\0" : DELIMITERS[delimiter],
    record_delimiter: "\n",
    ltrim: true,
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    // Whatever is past the last column arrives as one more cell.
    ignore_last_delimiters: MAX_COLUMNS + 1,
    max_record_size: MAX_ROW_LENGTH,
    // Counted here, as the parser goes, so that a failure knows where its row began.
    on_record(record, { empty_lines }) {
      const line = lastLine + 1 + empty_lines - emptyLinesBefore;
      lastLine = line + breaksIn(record);
      emptyLinesBefore = empty_lines;
      return [String(line), ...record];
    },
  });
  Readable.from(text, { highWaterMark: 1 })
    .on("error", (error) => parser.destroy(error))
    .pipe(parser);
  try {
    for await (const [line, ...cells] of parser as AsyncIterable<string[]>) {
      const [excess = ""] = cells.splice(MAX_COLUMNS);
      if (/[^\s",;|]/.test(excess)) throw tooManyColumns(Number(line));
      yield { line: Number(line), cells: cells.map(unquote) };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = lastLine + 1 + parser.info.empty_lines - emptyLinesBefore;
    throw unreadable(
      error.code === "CSV_MAX_RECORD_SIZE"
        ? `The row on line ${line} is too long. It may open a quote that is never closed.`
        : `The row on line ${line} opens a quote that is never closed.`,
    );
  }
}

export function openCsv(bytes: Uint8Array, options: TableOptions): Table {
  const encoding = encodingOf(bytes, options.encoding);
  const [sample = ""] = decodeText(bytes, encoding);
  const delimiter = options.delimiter ?? detectDelimiter(sample);
  function* withoutHint(): Generator<string> {
    const text = decodeText(bytes, encoding);
    yield String(text.next().value).replace(HINT, "\n");
    yield* text;
  }
  return {
    form: { format: "csv", encoding, delimiter },
    rows: () => readRows(withoutHint(), delimiter),
    otherSheets: [],
  };
}
