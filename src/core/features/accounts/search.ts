// Finding accounts by the rules of `shared/matching.ts`.
import { type SQL, sql } from "drizzle-orm";
import { allOf, anyOf, inList } from "../../../platform/sql.ts";
import { holdsWords, searchedWords, textOfPerson } from "../../../shared/matching.ts";
import type { ScopedContext } from "../../kernel/context.ts";
import { Frame } from "../../kernel/filters/frame.ts";
import { holdsWordsSql } from "../../kernel/filters/text.ts";
import { showsProfile } from "../../model/registrations/ownership.ts";
import { accounts } from "./tables.ts";

/** The names that the caller may see: first, last, display name and username, with tabs between. */
function namesSql(ctx: ScopedContext): SQL<string> {
  const { username, profile } = accounts;
  const names = sql`printf('%s\t%s\t%s\t%s', ${profile} ->> 'firstName', ${profile} ->> 'lastName',
    ${profile} ->> 'displayName', ${username})`;
  return sql`iif(${showsProfile(ctx)}, ${names}, '')`;
}

function textOfAccount(email: string, names: string): string {
  const [firstName = "", lastName = "", displayName = "", username = ""] = names.split("\t");
  return (
    textOfPerson({ firstName, lastName, email, phone: "" }) +
    textOfPerson({ firstName: displayName, lastName: username, email: "", phone: "" })
  );
}

/**
 * The condition for the accounts in `scope` that have each word in their address or names. Profiles
 * keep no folded copy and SQL can fold only ASCII, so one trip reads the other names to match here.
 */
export async function mentionsSql(ctx: ScopedContext, scope: SQL, search: string): Promise<SQL> {
  const words = searchedWords(search);
  const names = namesSql(ctx);
  const beyondAscii = await ctx.db
    .select({ id: accounts.id, email: accounts.email, names })
    .from(accounts)
    .where(allOf(scope, sql`${names} glob '*[^\t -~]*'`));
  const ids = beyondAscii
    .filter((account) => holdsWords(textOfAccount(account.email, account.names), words))
    .map(({ id }) => id);

  const frame = new Frame();
  const fields = [
    { name: "email", folded: accounts.email },
    { name: "names", wording: "name", folded: sql`replace(lower(${names}), char(9), char(10))` },
  ] as const;
  return anyOf(inList(accounts.id, ids), frame.around(holdsWordsSql(frame, fields, words)));
}
