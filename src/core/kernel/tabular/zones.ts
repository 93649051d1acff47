// A wall clock here is the instant at which a clock in UTC shows that time.
import { tzOffset } from "@date-fns/tz";
import { remembered } from "../../../platform/remembered.ts";
import { DAY, HOUR, MINUTE, timeZone } from "../../../platform/time.ts";

/** Hours ahead of UTC, and their names. Of a name's meanings the event's own counts, or the first. */
const ABBREVIATIONS: readonly [number, string][] = [
  [-10, "hst"],
  [-9, "akst"],
  [-8, "akdt pst"],
  [-7, "pdt mst"],
  [-6, "mdt cst"],
  [-5, "cdt est"],
  [-4, "edt ast"],
  [-3.5, "nst"],
  [-3, "adt brt art"],
  [-2.5, "ndt"],
  [0, "z ut utc gmt wet"],
  [1, "west bst cet mez wat"],
  [2, "cest mesz eet cat sast"],
  [3, "eest msk eat"],
  [4, "gst"],
  [5, "pkt"],
  [5.5, "ist"],
  [5.75, "npt"],
  [7, "ict wib"],
  [8, "sgt hkt myt pht awst"],
  [9, "jst kst"],
  [9.5, "acst"],
  [10, "aest"],
  [10.5, "acdt"],
  [11, "aedt"],
  [12, "nzst"],
  [13, "nzdt"],
  // Second meanings.
  [1, "ist"],
  [2, "ist"],
  [3, "ast"],
  [6, "bst"],
  [8, "pst cst"],
];

const offsetsByName = Map.groupBy(
  ABBREVIATIONS.flatMap(([hours, names]) =>
    names.split(" ").map((name) => ({ name, offset: hours * HOUR })),
  ),
  ({ name }) => name,
);

/** North America's names that hold all year. */
const REGIONS: readonly [RegExp, string][] = [
  [/^(pt|pacific\b.*)$/, "America/Los_Angeles"],
  [/^(mt|mountain\b.*)$/, "America/Denver"],
  [/^(ct|central( standard| daylight)?( time.*)?)$/, "America/Chicago"],
  [/^(et|eastern( standard| daylight)?( time.*)?)$/, "America/New_York"],
];

const OFFSET = /^(?:utc|gmt)? ?([+-])(\d\d?):?(\d\d)?(?![\d:])/;

const offsetAt = (zone: string, at: number): number => tzOffset(zone, new Date(at)) * MINUTE;

/** Asking the runtime is slow, and the rows of a file fall on few days. */
const offsetOnDay = remembered((dayAndZone) => {
  const [day, zone = ""] = dayAndZone.split(" ");
  return offsetAt(zone, Number(day) * DAY);
});

function offsetIn(zone: string, wallClock: number): number {
  const day = Math.floor(wallClock / DAY);
  const [before, after] = [offsetOnDay(`${day - 1} ${zone}`), offsetOnDay(`${day + 2} ${zone}`)];
  if (before === after || offsetAt(zone, wallClock - before) === before) return before;
  // The clocks have just changed. A time that they skipped counts as if they had not.
  return offsetAt(zone, wallClock - after) === after ? after : before;
}

export function instantIn(zone: string, wallClock: number): number {
  return wallClock - Math.round(offsetIn(zone, wallClock));
}

const isZone = remembered((name) => name.includes("/") && timeZone.safeParse(name).success);

/** The milliseconds ahead of UTC, for "+05:30", "gmt-8", "pst" or "america/toronto". */
export function offsetNamed(text: string, wallClock: number, ownZone: string): number | undefined {
  const name = text.replace(/^[([]|[)\]]$/g, "");
  const [, sign, hours, minutes = 0] = OFFSET.exec(name) ?? [];
  if (sign) return (Number(hours) * HOUR + Number(minutes) * MINUTE) * (sign === "-" ? -1 : 1);
  const offsets = offsetsByName.get(name)?.map(({ offset }) => offset);
  if (offsets) {
    const own = offsets.length > 1 && offsetIn(ownZone, wallClock);
    return offsets.find((offset) => offset === own) ?? offsets[0];
  }
  const zone = isZone(name) ? name : REGIONS.find(([names]) => names.test(name))?.[1];
  return zone === undefined ? undefined : Math.round(offsetIn(zone, wallClock));
}
