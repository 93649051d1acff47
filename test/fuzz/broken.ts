import {
  BAD_BODIES,
  BAD_ESCAPES,
  BAD_HEADERS,
  ODD_DATES,
  ODD_NUMBERS,
  ODD_TEXTS,
  ODD_VALUES,
} from "./odd-values.ts";

/** Goes into a URL as it is. */
export class Unescaped extends String {}

const isContainer = (value) => value instanceof Object && !(value instanceof Unescaped);

/** Mostly of the same type, which gets further than a wrong type does. */
function spoil(dice, value) {
  if (dice.chance(30)) return dice.pick(ODD_VALUES);
  if (typeof value === "number") return dice.pick(ODD_NUMBERS);
  if (typeof value === "string") {
    if (/^\d{4}-\d\d-\d\d/.test(value)) return dice.pick(ODD_DATES);
    return (dice.chance(30) ? value : "") + dice.pick(ODD_TEXTS);
  }
  if (Array.isArray(value)) return Array(dice.pick([2, 101, 200, 1000])).fill(value[0] ?? null);
  if (!isContainer(value)) return dice.pick(ODD_VALUES);
  return { ...value, [dice.pick(ODD_TEXTS)]: dice.pick(ODD_VALUES) };
}

/** A copy with one part, at any depth, spoilt or left out. */
export function spoilPart(dice, value) {
  const keys = isContainer(value) ? Object.keys(value) : [];
  if (keys.length === 0 || dice.chance(12)) return spoil(dice, value);
  const key = dice.pick(keys);
  const part = dice.chance(8) ? undefined : spoilPart(dice, value[key]);
  return Array.isArray(value) ? value.with(key, part) : { ...value, [key]: part };
}

export function spoilBytes(dice, bytes) {
  const at = dice.below(bytes.length + 1);
  const inserted = dice.chance(30) ? [dice.below(256)] : dice.pick(ODD_TEXTS);
  const rest = bytes.subarray(at + dice.pick([0, 0, 1, 8, bytes.length]));
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), rest]);
}

const asCursor = (position) => Buffer.from(JSON.stringify(position)).toString("base64url");

/** A cursor holds a position, as a value or a short list. */
function oddCursor(dice) {
  const part = () => dice.pick(dice.pick([ODD_NUMBERS, ODD_TEXTS, ODD_VALUES]));
  return asCursor(dice.chance(40) ? part() : Array.from({ length: dice.below(4) }, part));
}

function forUrl(dice, value) {
  if (dice.chance(15)) return new Unescaped(dice.pick(["", "a"]) + dice.pick(BAD_ESCAPES));
  return spoilPart(dice, value);
}

const WAYS = {
  params(dice, { params }) {
    const name = dice.pick(Object.keys(params));
    // An empty parameter would make it another route's path.
    return { params: { ...params, [name]: forUrl(dice, params[name]) || "-" } };
  },
  query(dice, { query, queryNames }) {
    const name = dice.pick([...queryNames, ...Object.keys(query), "unknown"]);
    const value = name === "cursor" ? oddCursor(dice) : forUrl(dice, query[name] ?? "1");
    return { query: { ...query, [name]: value } };
  },
  body: (dice, { body }) => ({
    body: body?.cursor ? { ...body, cursor: oddCursor(dice) } : spoilPart(dice, body),
  }),
  upload: (dice, { upload }) => ({ upload: spoilBytes(dice, upload) }),
  raw: (dice) => ({ upload: Buffer.from(dice.pick(BAD_BODIES)) }),
  headers: (dice, { headers }) => ({ headers: { ...headers, ...dice.pick(BAD_HEADERS) } }),
};

/** The request, wrong in one way. */
export function broken(dice, request) {
  const { method, params, query, queryNames, body, upload } = request;
  const weights = {
    params: Object.keys(params).length * 2,
    query: Math.min(1 + 2 * (queryNames.length + Object.keys(query).length), 10),
    body: body === undefined ? 0 : 20,
    upload: upload ? 12 : 0,
    raw: method === "GET" ? 0 : 1,
    headers: 1,
  };
  const way = dice.pick(Object.entries(weights).flatMap(([name, n]) => Array(n).fill(name)));
  return { ...request, ...WAYS[way](dice, request) };
}
