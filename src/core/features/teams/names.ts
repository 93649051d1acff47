/** A name in which nothing can be seen is stored as no name. */
export function storedTeamName(name: string | undefined): string | undefined {
  return name && (/[^\s\p{Cc}\p{Default_Ignorable_Code_Point}\u2800]/u.test(name) ? name : "");
}
