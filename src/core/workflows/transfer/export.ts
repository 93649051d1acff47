import { textBody } from "../../../platform/streams.ts";
import type { Selection } from "../../features/search/selection.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import {
  BYTE_ORDER_MARK,
  CSV_MEDIA_TYPE,
  type CsvValue,
  csvLine,
} from "../../kernel/tabular/write.ts";
import { type ExportAudience, selectForAudience, sheetFor } from "./audiences.ts";
import { registrantPages } from "./pages.ts";

export interface Download {
  name: string;
  mediaType: string;
  body: string | ReadableStream<Uint8Array>;
}

export interface ExportOptions extends Selection {
  format: "csv" | "jsonl";
  /** The default is `staff` for those who may export, and otherwise `sponsor`. */
  audience?: ExportAudience | undefined;
  labels?: boolean | undefined;
}

function jsonLineUnder(headers: readonly string[]): (values: readonly CsvValue[]) => string {
  const blank: Record<string, CsvValue> = Object.fromEntries(headers.map((name) => [name, null]));
  return (values) => {
    const record = { ...blank };
    for (const [at, name] of headers.entries()) record[name] = values[at] ?? null;
    return `${JSON.stringify(record)}\n`;
  };
}

/** A refusal comes before the first byte. The rows of a long file are read as the body is. */
export async function exportRegistrations(
  ctx: EventContext,
  { format, audience: chosen, labels, ...selection }: ExportOptions,
): Promise<Download> {
  const audience = chosen ?? (can(ctx, all("registrations:export")) ? "staff" : "sponsor");
  const { where, secrecyGuard } = await selectForAudience(ctx, audience, selection);
  const { headers, valuesOf } = sheetFor(ctx, audience, labels);
  await ctx.db.batch([
    secrecyGuard,
    auditStep(ctx, "registrations.exported", { details: { audience, format } }),
  ]);

  const isCsv = format === "csv";
  const lineOf = isCsv ? csvLine : jsonLineUnder(headers);
  async function* text(): AsyncGenerator<string> {
    if (isCsv) yield BYTE_ORDER_MARK + csvLine(headers);
    for await (const page of registrantPages(ctx, where)) {
      yield page.map((registrant) => lineOf(valuesOf(registrant))).join("");
    }
  }
  return {
    name: `${ctx.event.slug}-${audience}.${format}`,
    mediaType: isCsv ? CSV_MEDIA_TYPE : "application/x-ndjson",
    body: await textBody(ctx, text()),
  };
}
