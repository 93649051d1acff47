/** A stretch in brackets, which may hold one more; a comma in a number; or a possible separator. */
const TOKEN =
  /[(（](?:[^()（）\n]|\([^()\n]*\))*[)）]|\[[^[\]\n]*\]|(?<=\d),\d{3}(?!\d)|[,;\n，；、،؛]/g;

/**
 * The items of a list that someone typed. Commas, semicolons and line breaks part them, except
 * inside brackets or a number: "Allergies (nuts, sesame)" and "$1,000" are one item each.
 */
export function splitList(text: string, separators = ",;\n，；、،؛"): string[] {
  const items: string[] = [];
  let start = 0;
  for (const { index, 0: token } of text.matchAll(TOKEN)) {
    if (!separators.includes(token)) continue;
    items.push(text.slice(start, index));
    start = index + 1;
  }
  return [...items, text.slice(start)].map((item) => item.trim()).filter(Boolean);
}
