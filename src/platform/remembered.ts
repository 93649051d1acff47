const MAX_REMEMBERED = 1000;

/** Remembers recent results. A column of a file holds the same few values many thousand times. */
export function remembered<Result>(work: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (results.has(text)) return results.get(text) as Result;
    if (results.size >= MAX_REMEMBERED) results.clear();
    const result = work(text);
    results.set(text, result);
    return result;
  };
}
