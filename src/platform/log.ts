import { rootError } from "./errors.ts";
import type { Settings } from "./settings.ts";

type Level = Settings["LOG_LEVEL"];
type Fields = Readonly<Record<string, string | number | boolean | null | undefined>>;

export interface Logger {
  info(message: string, fields?: Fields): void;
  warn(message: string, fields?: Fields): void;
  error(message: string, cause: unknown, fields?: Fields): void;
}

const SEVERITY: Record<Level, number> = { info: 0, warn: 1, error: 2 };

/** One JSON object a line. Fields are flat values, so a whole record cannot slip into the log. */
export function createLogger(requestId: string, threshold: Level): Logger {
  function write(level: Level, message: string, fields?: Fields): void {
    if (SEVERITY[level] < SEVERITY[threshold]) return;
    console[level](JSON.stringify({ level, message, requestId, ...fields }));
  }
  return {
    info: (message, fields) => write("info", message, fields),
    warn: (message, fields) => write("warn", message, fields),
    error(message, cause, fields) {
      const error = rootError(cause);
      write("error", message, { ...fields, error: error.message, stack: error.stack });
    },
  };
}
