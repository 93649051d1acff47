import { Failure } from "../failure.ts";

/** Adds to a failure of `work` the state that it leaves, and that the command can go on from there. */
export async function resumable(state: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    const advice = `${state} Run the same command again, and it goes on where it stopped.`;
    const { message, syscall, code } = error as NodeJS.ErrnoException;
    // A full disk reaches us from the system or from SQLite.
    if (error instanceof Failure || syscall || code === "ERR_SQLITE_ERROR") {
      throw new Failure(`${message}\n${advice}`);
    }
    throw new Error(advice, { cause: error });
  }
}
