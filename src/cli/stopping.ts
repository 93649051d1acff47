/** Aborts when the user stops this process, or the npm script that it runs under. */
export function stopWhenAsked(): AbortController {
  const stopping = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => stopping.abort());

  // npm passes a signal to its shell, and some shells die of it without passing it on.
  if (process.env.npm_lifecycle_event) {
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && stopping.abort(), 100).unref();
  }
  return stopping;
}
