import { eq, sql } from "drizzle-orm";
import { type UseSource, usesSql } from "../../kernel/uses/uses.ts";
import { checkpoints, scans } from "./tables.ts";

export const doorUses: UseSource[] = [
  {
    of: "checkpoint",
    kind: "scans",
    noun: "the scans made there",
    needs: "door:manage",
    effect: "They stay through a rename. Deleting the checkpoint deletes them too.",
    select: ({ event }) =>
      usesSql(
        { key: checkpoints.key, count: sql`count(*)` },
        sql`from ${checkpoints} cross join ${scans} on ${scans.checkpointId} = ${checkpoints.id}
          where ${eq(checkpoints.eventId, event.id)} and ${scans.undoneAt} is null
          group by ${checkpoints.key}`,
      ),
  },
];
