/** In the event's zone where one is given, and otherwise in the reader's. */
export function formatInstant(instant: string, timeZone?: string): string {
  return new Date(instant).toLocaleString(undefined, {
    timeZone,
    year: "numeric",
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
    timeZoneName: timeZone ? "short" : undefined,
  });
}

/** The days that an event spans, such as "March 6 – 7, 2027". Empty while it has no start. */
export function formatDays({
  startsAt,
  endsAt,
  timeZone,
}: {
  startsAt: string | null;
  endsAt: string | null;
  timeZone: string;
}): string {
  if (startsAt === null) return "";
  const format = new Intl.DateTimeFormat(undefined, { dateStyle: "long", timeZone });
  return format.formatRange(new Date(startsAt), new Date(endsAt ?? startsAt));
}

export function isPast(instant: string | null | undefined): boolean {
  return typeof instant === "string" && Date.parse(instant) <= Date.now();
}

export function formatNumber(value: number): string {
  return value.toLocaleString(undefined, { maximumFractionDigits: 1 });
}

/** "1 person", "2,500 people". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** `checkedIn` as "Checked in". */
export function inWords(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[-_.]/g, " ")
    .toLowerCase()
    .replace(/\b(rsvp|url|mlh)\b/g, (initials) => initials.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}
