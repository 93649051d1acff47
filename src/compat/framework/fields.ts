import { invalidField } from "../../core/kernel/refusals.ts";
import { parseJson, readText } from "../../http/body.ts";
import type { Exchange } from "../../http/exchange.ts";

export type Fields = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The body as a JSON object or a URL-encoded form. With no body, no fields. */
export async function readBodyFields({ req }: Exchange): Promise<Fields> {
  const text = (await readText(req.raw)).trim();
  if (text === "") return {};
  // Some clients send JSON under the form type, which is what curl does by default.
  const isForm = req.header("content-type")?.includes("urlencoded") && !/^[[{]/.test(text);
  const fields = isForm ? Object.fromEntries(new URLSearchParams(text)) : parseJson(text);
  if (!isRecord(fields)) throw invalidField("body", "Must be a JSON object.");
  return fields;
}
