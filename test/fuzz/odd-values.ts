// No value here names a host, so a URL that is made odd still leads to its stand-in or nowhere.

export const ODD_TEXTS = [
  ...["", " ", "\0", "a\0b", "a\ud800", "\udc00", "\u0301", "\u202eabc", "\ufeff", "\uffff"],
  ...["😀", "李明", "İſß", "ﷺ".repeat(200), "a\r\nb: c", "\u2028", "\x7f\x1b"],
  ...["__proto__", "constructor", "toString", "hasOwnProperty", "length", "a.__proto__.b"],
  ...["'\"\\?$.[*", "%", "%_", "a.b", "$where", "(", "{{", "{% if", "{{ a | b }}", "<b>", "=1+1"],
  ...["null", "true", "[]", "{}", "-1", "0", "1e999", "NaN", "0x10", "9".repeat(30), "0.5"],
  ...["0123456789abcdef01234567", "01234567-89ab-4000-8000-cdef01234567", "current", "a@b"],
  ...[51, 255, 2000, 15_000].map((length) => "a".repeat(length)),
];

export const ODD_DATES = [
  ...["0000-01-01T00:00:00Z", "0000-01-01T00:00:00+05:00", "0001-01-01T00:00:00Z"],
  ...["9999-12-31T23:59:59.999Z", "9999-12-31T23:59:59-05:00", "+275760-09-13T00:00:00Z"],
  ...["1969-12-31T23:59:59Z", "1970-01-01T00:00:00Z", "2027-02-30T00:00:00Z"],
  ...["2016-12-31T23:59:60Z", "2027-01-01T00:00:00.123456789012Z", "0000-01-01", "9999-12-31"],
];

export const ODD_NUMBERS = [
  ...[0, -1, 0.5, 1e-320, 2 ** 31, 2 ** 32, 2 ** 53 - 1, -(2 ** 53 - 1), 2 ** 63, 1e21, 1e308],
  ...[-1e308, 253_402_300_799_999, 8.64e15 + 1],
  ...["1e999", "-0"].map((text) => JSON.rawJSON(text)),
];

const nested = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, {});

export const ODD_SHAPES = [
  ...[null, true, false, [], {}, [null], [[]], [{}], { "": "" }, { toString: 1 }, { length: 1e9 }],
  [{ toString: 1 }],
  JSON.parse('{"__proto__": {"polluted": true}}'),
  { constructor: { prototype: { polluted: true } } },
  { $ne: null },
  { $regex: "(" },
  nested(25, (inner) => [inner]),
  nested(25, (inner) => ({ not: inner })),
  nested(40, (inner) => ({ a: inner })),
  "a".repeat(900_000),
  "ﷺ".repeat(60_000),
];

export const ODD_VALUES = [...ODD_TEXTS, ...ODD_DATES, ...ODD_NUMBERS, ...ODD_SHAPES];

export const BAD_ESCAPES = ["%", "%E0%A4%A", "%ED%A0%80", "%C0%80", "%FF", "%00", "%2F", "%25"];

export const BAD_BODIES = [
  ...["", "{", '{"a":', "null", "7", '"text"', "[]", "\ufeff{}", "{}{}", "a=1&a=2&%FF"],
  "[".repeat(100_000) + "]".repeat(100_000),
  `"${"a".repeat(1_000_000)}"`,
  Uint8Array.of(0x7b, 0x22, 0xff, 0xfe, 0x22, 0x3a, 0x31, 0x7d),
];

export const BAD_HEADERS = [
  ...["text/plain", "", "application/x-www-form-urlencoded", "multipart/form-data"].map((type) => ({
    "content-type": type,
  })),
  ...["Bearer", "Bearer a.b.c", "Bearer e30.e30.", `Bearer ${"a".repeat(9000)}`].map((value) => ({
    authorization: value,
  })),
  { authorization: "", cookie: "hackdesk_session=%FF; session=%; =;" },
  { "idempotency-key": "once" },
  { "idempotency-key": "k".repeat(256) },
  { origin: "null" },
  { "user-agent": "a".repeat(5000) },
];
