import { ne, sql } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { makersOfProject } from "./entries.ts";
import { projects } from "./tables.ts";

const makers = sql`json_each(${projects.makerIds})`;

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
          .where(allOf(ne(projects.title, ""), sql`${accountId} in (${makersOfProject})`)),
    ),
  },
};
