// A failure in its reader's words: no path into a request, and no name of a right.
import type { ApiError } from "../../sdk/index.ts";
import { inWords } from "./format.ts";
import { SESSION_ENDED } from "./session-end.ts";

export type FieldError = ApiError["errors"][number];

/** Parts of a path that only say where in a request the field sits. */
const CONTAINERS = ["answers", "settings", "body", "profile", "set"];

const NAMES: Readonly<Record<string, string>> = { slug: "short name", q: "search" };

/** `recipients.2.email` as "Recipients, number 3, email". */
export function pathInWords(path: string): string {
  // Where a rule sits in a filter's tree says nothing of where it is on the page.
  if (path.startsWith("filter.")) return path.endsWith(".text") ? "Search" : "A rule's value";
  const parts = path.split(".").filter((part) => part !== "" && !CONTAINERS.includes(part));
  const words = parts.map((part) =>
    /^\d+$/.test(part) ? `number ${Number(part) + 1}` : (NAMES[part] ?? part),
  );
  return inWords(words.join(", "));
}

export function faultInWords({ field, message }: FieldError): string {
  const name = pathInWords(field);
  return name ? `${name}: ${message}` : message;
}

const FAULTS_SHOWN = 5;

export function faultsInWords(faults: readonly FieldError[]): string {
  const shown = [...new Set(faults.map(faultInWords))].slice(0, FAULTS_SHOWN);
  return shown.join(" ");
}

export function refusalInWords(error: ApiError): string {
  const { code, status, message, errors, requestId } = error;
  if (SESSION_ENDED.includes(code)) return "Your session has ended. Sign in again to carry on.";
  if (code === "invalid_input" && errors.length > 0) return faultsInWords(errors);
  if (code === "forbidden" && message.startsWith("This needs the right")) {
    return "Your role does not allow this. An organiser can give you one that does.";
  }
  if (code === "unknown_field" && errors[0]) {
    return `A rule uses “${pathInWords(errors[0].field)}”, which has been removed, or which your role cannot search. Remove that rule.`;
  }
  if (code === "body_too_large") return "This is too large to send. Make it smaller.";
  if (code === "unexpected_reply" || status === 500) {
    const report = requestId ? ` If it goes on, give the organisers this code: ${requestId}` : "";
    return `Something went wrong on the server. Try again.${report}`;
  }
  return message;
}
