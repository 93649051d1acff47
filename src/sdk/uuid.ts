/** An id in the shape of a version 4 UUID. The digits that an id does not fill are constant. */
export function toUuid(id: string): string {
  return `${id.slice(0, 8)}-${id.slice(8, 12)}-4000-8000-${id.slice(12)}`;
}

/** The id that `toUuid` showed, or nothing for any other text. */
export function fromUuid(uuid: string): string | undefined {
  const match = /^([0-9a-f]{8})-([0-9a-f]{4})-4000-8000-([0-9a-f]{12})$/.exec(uuid.toLowerCase());
  return match?.slice(1).join("");
}

/** An id from either of its shapes. */
export function readId(given: unknown): string | undefined {
  if (typeof given !== "string") return undefined;
  return /^[0-9a-f]{24}$/.test(given) ? given : fromUuid(given);
}
