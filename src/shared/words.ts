/** "A, B and C". */
export function listInWords(items: Iterable<string>): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** The scripts that put no spaces between words. */
export const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;

let segmenter: Intl.Segmenter | undefined;

function wordsInRun(run: string): number {
  if (!UNSPACED.test(run) || !Intl.Segmenter) return 1;
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  let words = 0;
  for (const { isWordLike } of segmenter.segment(run)) if (isWordLike) words++;
  return words;
}

/** A word stands between spaces. In a script without them, the runtime's dictionary finds it. */
export function countWords(text: string): number {
  const runs = text.match(/\S+/g) ?? [];
  return UNSPACED.test(text) ? runs.reduce((sum, run) => sum + wordsInRun(run), 0) : runs.length;
}
