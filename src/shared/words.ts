/** "A, B and C". */
export function listInWords(items: Iterable<string>): string {
  return new Intl.ListFormat("en-GB").format(items);
}
