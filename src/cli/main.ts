import { Failure } from "./failure.ts";
import { start } from "./start.ts";

try {
  await start();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
