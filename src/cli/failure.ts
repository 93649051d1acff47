/** Something the user can put right. It is shown as its message alone, with no stack. */
export class Failure extends Error {}

/** Ends a command that threw. Anything but a user's mistake or a refusal by the system keeps its stack. */
export function reportFailure(error: NodeJS.ErrnoException): void {
  const isPlain =
    error instanceof Failure || error.syscall || error.code?.startsWith("ERR_PARSE_ARGS");
  console.error(isPlain ? error.message : error);
  process.exitCode = 1;
}
