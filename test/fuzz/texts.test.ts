// Text that is read or written in someone else's format.
import fc from "fast-check";
import { expect } from "vitest";
import { date, showDate, slugOf } from "../../src/compat/league-of-code/shapes.ts";
import { textOfHtml, textOfSlackMarkup } from "../../src/core/features/day-of/plain-text.ts";
import { ticketOf, verifyTicket } from "../../src/core/features/door/tickets.ts";
import { pdfName, requirePdf } from "../../src/core/features/files/pdf.ts";
import { attachmentHeader } from "../../src/http/attachment.ts";
import { parseJson } from "../../src/http/body.ts";
import { fromUuid, toUuid } from "../../src/sdk/uuid.ts";
import { contextOf } from "../search/support.ts";
import { newEvent } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { anyText, jsonOf, property, textOf, unlessRefused } from "./properties.ts";

const id = fc.stringMatching(/^[0-9a-f]{24}$/);

property("any text is JSON or is refused", [fc.oneof(anyText, textOf(...'[]{}":,1\\'))], (text) =>
  unlessRefused(() => parseJson(text)),
);

property(
  "only what starts as a PDF passes for one",
  [textOf("%PDF-", "%PDF", " ", "\n", "\0", "<html>", "é")],
  async (text) => {
    const passes = await unlessRefused(() => requirePdf(Buffer.from(text)) ?? true);
    expect(passes ?? false).toBe(text.trimStart().startsWith("%PDF-"));
  },
);

property(
  "any name makes a plain file name",
  [fc.oneof(anyText, textOf(..."./\\ a\u202e\n", ".pdf", ".."))],
  (given) => {
    expect(pdfName(given, "resume")).toMatch(/^[^.\s/\\][^/\\\p{Cc}\p{Cf}\p{Cs}]{0,99}\.pdf$/u);
  },
);

property("any name reads back from its header", [anyText], (name) => {
  const header = new Headers(attachmentHeader(name)).get("content-disposition");
  const [, plain, exact] = /^attachment; filename="([^"]*)"(?:; filename\*=UTF-8''([!-~]*))?$/.exec(
    header,
  );
  expect(exact === undefined ? plain : decodeURIComponent(exact)).toBe(name.toWellFormed());
});

const escaped = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const markup = textOf(
  ..."<>|@#!&;/a \n",
  "&amp;",
  "&constructor;",
  '<a href="',
  '">',
  "</a>",
  "<br>",
);

property(
  "escaped text reads back from HTML and from Slack",
  [fc.oneof(anyText, markup)],
  (text) => {
    expect(textOfHtml(`<b>${escaped(text)}</b>`)).toBe(text.trim());
    expect(textOfSlackMarkup(escaped(text))).toBe(text);
  },
);

property("no markup grows as it becomes text", [markup], (text) => {
  expect(textOfHtml(text).length).toBeLessThanOrEqual(text.length);
  expect(textOfSlackMarkup(text).length).toBeLessThanOrEqual(text.length + text.split("|").length);
});

property(
  "any text stays within its own line of a calendar",
  [
    textOf(...'\r\n,;:\\"a 李😀\u2028', "\r\nEND:VEVENT\r\n", "x".repeat(70)).map(
      (text) => `a${text.slice(0, 150).toWellFormed()}a`,
    ),
  ],
  async ({ url, organizer }, text) => {
    const item = {
      title: text,
      description: text,
      location: text,
      startsAt: new Date().toISOString(),
    };
    const { id } = await ok(organizer.post(`${url}/schedule`, item));
    const calendar = (await organizer.get(`${url}/schedule.ics`)).text;
    await ok(organizer.delete(`${url}/schedule/${id}`));
    const lines = calendar.replaceAll("\r\n ", "").split("\r\n");
    const summary = lines.find((line) => line.startsWith("SUMMARY:")).slice(8);
    expect(summary.replace(/\\(.)/g, (_, mark) => (mark === "n" ? "\n" : mark))).toBe(
      text.replace(/\r\n?/g, "\n"),
    );
    expect(lines.filter((line) => line === "END:VEVENT" || /[\r\n]/.test(line))).toHaveLength(1);
  },
  { setUp: newEvent, runs: 10 },
);

async function atTheDoor() {
  const event = await newEvent();
  return contextOf(event.organizer, event);
}

property(
  "a ticket names its holder, and nobody once a character is changed",
  [
    fc.record({
      id,
      accountId: id,
      kind: fc.constantFrom("hacker", "guest"),
      ticketSerial: fc.nat(12),
    }),
    fc.noBias(fc.nat()),
    fc.string({ minLength: 1, maxLength: 1 }),
  ],
  (ctx, holder, place, character) => {
    const { text } = ticketOf(ctx, holder);
    const changed = [...text].with(place % text.length, character).join("");
    const issue = { id: holder.id, serial: holder.ticketSerial };
    expect(verifyTicket(ctx, text)).toEqual(issue);
    expect(verifyTicket(ctx, changed)).toEqual(changed === text ? issue : undefined);
  },
  { setUp: atTheDoor },
);

const claims = fc.oneof(
  jsonOf("userID", "signature"),
  fc.record({ userID: anyText, userType: anyText, signature: anyText }),
);

property(
  "no other text is a ticket",
  [
    fc.oneof(
      anyText,
      claims.map((each) => JSON.stringify(each)),
    ),
  ],
  (ctx, text) => {
    expect(verifyTicket(ctx, text)).toBeUndefined();
  },
  { setUp: atTheDoor },
);

property("an id reads back from its UUID", [id], (each) => {
  expect(fromUuid(toUuid(each).toUpperCase())).toBe(each);
});

const matchDate = fc
  .tuple(
    fc.constantFrom("0000-01-01", "2027-02-28", "2027-02-29", "9999-12-31"),
    fc.constantFrom(" 00:00", " 23:59", "T23:59:59", " 24:00"),
    fc.constantFrom("", "Z", "+14:00", "-05:00"),
  )
  .map((parts) => parts.join(""));

property(
  "a match date that is taken can be shown and taken again",
  [fc.oneof(anyText, matchDate)],
  (text) => {
    const { data } = date.safeParse(text);
    if (data !== undefined) expect(date.parse(showDate(data, { seconds: true }))).toBe(data);
  },
);

property("any title makes a slug or nothing", [anyText], (title) => {
  expect(slugOf(title)).toMatch(/^([a-z0-9]+(-[a-z0-9]+)*)?$/);
});
