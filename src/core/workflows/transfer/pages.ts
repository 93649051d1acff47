import { gt, type SQL, sql } from "drizzle-orm";
import { allOf, parsedJson } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Registrant, registrantColumns } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";

const ROWS_PER_PAGE = 2000;

/** A page ends early at this much text, so that long essays cannot fill the memory. */
const CHARACTERS_PER_PAGE = 3_000_000;

const columns = { ...registrantColumns, extras: parsedJson<Registrant["extras"]>(sql`'{}'`) };

async function readPage({ db }: EventContext, where: SQL, after: string): Promise<Registrant[]> {
  const ids = sql`select id from (
    select id, sum(size) over (order by id) - size as earlier from (
      select id, length(answers) + length(staff_notes) as size from ${registrations}
      where ${allOf(where, gt(registrations.id, after))} order by id limit ${ROWS_PER_PAGE})
  ) where earlier < ${CHARACTERS_PER_PAGE}`;
  const [page] = await db.batch([
    db
      .select(columns)
      .from(registrations)
      .where(sql`${registrations.id} in (${ids})`)
      .orderBy(registrations.id),
  ]);
  return page;
}

/** Every matching registration, oldest first, a trip at a time and without its `extras`. */
export async function* registrantPages(
  ctx: EventContext,
  where: SQL,
): AsyncGenerator<Registrant[]> {
  let after = "";
  for (;;) {
    const page = await readPage(ctx, where, after);
    const last = page.at(-1);
    if (!last) return;
    after = last.id;
    yield page;
  }
}
