import * as z from "zod";
import { parseJson } from "../../http/body.ts";

/** A query parameter that holds JSON. */
export function json<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodType<z.output<Schema>, string> {
  const parsed = z.string().transform((text, check): unknown => {
    try {
      return parseJson(text);
    } catch {
      check.addIssue("Must be JSON, at most 32 levels deep.");
      return z.NEVER;
    }
  });
  return parsed.pipe(schema);
}
