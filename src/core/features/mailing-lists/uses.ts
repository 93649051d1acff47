import { eq, sql } from "drizzle-orm";
import { type UseSource, usesSql } from "../../kernel/uses/uses.ts";
import { NAME_TAGS } from "../mail/merge-tags.ts";
import { mailingLists } from "./tables.ts";

const { name, eventId, savedFilter, fields } = mailingLists;

const byList = { kind: "mailingList", noun: "the mailing list", needs: "mail:send" } as const;

export const mailingListUses: UseSource[] = [
  {
    ...byList,
    of: "savedFilter",
    effect: "The list follows every change to the filter, and needs another before it can go.",
    blocks: true,
    select: ({ event }) =>
      usesSql({ key: savedFilter, name }, sql`from ${mailingLists} where ${eq(eventId, event.id)}`),
  },
  {
    ...byList,
    of: "question",
    effect: "Without an answer, its merge field takes the name from the person's profile.",
    select: ({ event }) =>
      usesSql(
        { key: sql`tag.value`, name },
        sql`from ${mailingLists}, json_each(${JSON.stringify(NAME_TAGS)}) as tag
          where ${eq(eventId, event.id)} and instr(${fields}, tag.value)`,
      ),
  },
];
