import * as z from "zod";
import { preloadSavedFilter } from "../../core/features/search/saved-filters.ts";
import { selectionShape } from "../../core/features/search/selection.ts";
import type { Preload } from "../../core/kernel/context.ts";
import { parseJson, readText } from "../../http/body.ts";
import type { Exchange } from "../../http/exchange.ts";

const namingSchema = z.object({ savedFilter: selectionShape.savedFilter });

function parsedIfSound(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** A route's `preload` that spares a saved filter its own trip. Bad input is refused later, in turn. */
export async function namedSavedFilter({ req }: Exchange): Promise<Preload | undefined> {
  const input = req.method === "POST" ? parsedIfSound(await readText(req.raw)) : req.query();
  const name = namingSchema.safeParse(input).data?.savedFilter;
  return name === undefined ? undefined : preloadSavedFilter(name);
}
