import { TZDate } from "@date-fns/tz";
import type { VNode } from "preact";
import { useEvent } from "../data/event.tsx";
import { TextField } from "./fields.tsx";
import type { FieldProps } from "./form.tsx";

/** What a `datetime-local` control holds, read on the clocks of `timeZone`. Null if it is empty. */
export function instantIn(typed: string, timeZone: string): string | null {
  if (!typed) return null;
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0] = typed.split(/\D/).map(Number);
  const zoned = new TZDate(year, month - 1, day, hour, minute, timeZone);
  return new Date(zoned.getTime()).toISOString();
}

/** An instant as a `datetime-local` control holds it. */
export function wallClockOf(instant: string | null | undefined, timeZone: string): string {
  return instant ? new TZDate(instant, timeZone).toISOString().slice(0, 16) : "";
}

/** A date and time in the event's zone. Read what was typed with `instantIn`. */
export function InstantField(props: FieldProps & { value?: string | null | undefined }): VNode {
  const { timeZone } = useEvent().event;
  return (
    <TextField
      {...props}
      type="datetime-local"
      value={wallClockOf(props.value, timeZone)}
      help={props.help ?? `${timeZone.replaceAll("_", " ")} time`}
    />
  );
}
