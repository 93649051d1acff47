import { ne, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { makersOfProject } from "./entries.ts";
import { projects } from "./tables.ts";

const makers = sql`json_each(${projects.makerIds})`;

/** The first condition has indexes, and leaves few projects for the second. */
function madeBy(accountId: string): SQL {
  return sql`${projects.id} in (
      select own.id from registrations as member join projects as own using (team_id)
        where member.account_id = ${accountId}
      union select id from projects where import_key > '')
    and ${accountId} in (${makersOfProject})`;
}

export const projectData: PersonalData = {
  erase: ({ db }, { accountIds }) =>
    db
      .update(projects)
      .set({
        makerIds: sql`(select json_group_array(value) from ${makers} where value not in ${accountIds})`,
      })
      .where(sql`exists (select 1 from ${makers} where value in ${accountIds})`),
  export: {
    projects: exportRows(
      projects,
      { id: idSchema, eventId: idSchema, title: z.string() },
      ({ db }, { accountId }) =>
        db
          .select({ id: projects.id, eventId: projects.eventId, title: projects.title })
          .from(projects)
          .where(allOf(ne(projects.title, ""), madeBy(accountId))),
    ),
  },
};
