import { emailAddress, fold } from "../../../platform/text.ts";
import { splitList } from "../../../shared/lists.ts";
import { findHeader, headerKey, rowsBelow } from "../../kernel/tabular/read.ts";
import { type Row, type Table, tooLarge, unreadable } from "../../kernel/tabular/table.ts";
import { isBlankMark } from "../../model/forms/blanks.ts";
import { readLink } from "../../model/forms/contacts.ts";
import { projectLink } from "./edit.ts";

const MAX_SUBMISSIONS = 3000;

/** Each column by the headers that Devpost has given it over the years. */
const HEADERS = {
  title: ["Project Title", "Submission Title"],
  page: ["Submission Url"],
  status: ["Project Status"],
  description: ["About The Project", "Plain Description"],
  links: ['"Try it out" Links', "Website"],
  video: ["Video Demo Link", "Video Url", "Video", "Video Link"],
  prizes: ["Opt-In Prizes", "Opt-In Prize", "Desired Prizes"],
} as const;

type Column = keyof typeof HEADERS;

export interface Submission {
  line: number;
  key: string;
  title: string;
  description: string;
  url: string;
  videoUrl: string;
  tracks: string[];
  emails: string[];
}

export interface SkippedRow {
  line: number;
  title: string;
  reason: "draft" | "hidden" | "untitled" | "noUrl";
}

function columnsIn(cells: readonly string[]): Map<Column, number> {
  const keys = cells.map(headerKey);
  const positions = Object.entries(HEADERS).map(([column, names]): [Column, number] => [
    column as Column,
    keys.findIndex((key) => names.map(headerKey).includes(key)),
  ]);
  return new Map(positions.filter(([, position]) => position >= 0));
}

/** A submission's address ends in its title, which can change. The number before that cannot. */
function keyOf(page: URL): string {
  const path = /^\/submissions\/\d+/.exec(page.pathname)?.[0] ?? page.pathname.replace(/\/$/, "");
  return page.host + path.toLowerCase();
}

/** Punctuation does not tell prizes apart, except where it does C from C# and C++, or 1.5 from 15. */
function prizeKey(prize: string): string {
  return (
    fold(prize)
      .match(/[\p{L}\p{M}\p{N}]|(?<=[\p{L}+])[+#]|(?<=\d)\.(?=\d)/gu)
      ?.join("") ?? prize
  );
}

/** Prizes are joined by commas and may hold commas too, so the longest known name wins. */
function tracksIn(prizes: string, known: ReadonlyMap<string, string>): string[] {
  const pieces = isBlankMark(prizes) ? [] : splitList(prizes, ",\n").slice(0, 200);
  const tracks: string[] = [];
  while (pieces.length > 0) {
    const knownAt = (count: number): string | undefined =>
      known.get(prizeKey(pieces.slice(0, count).join()));
    let count = Math.min(pieces.length, 8);
    while (count > 1 && !knownAt(count)) count -= 1;
    tracks.push(knownAt(count) ?? String(pieces[0]).slice(0, 200));
    pieces.splice(0, count);
  }
  return tracks;
}

/** Further members spill into columns with no header, so those are searched too. */
function emailsIn({ cells }: Row, header: Row): string[] {
  return cells.flatMap((cell, index) => {
    const name = headerKey(header.cells[index] ?? "");
    const isMembers = name === "" || /(submitter|teammember).*email/.test(name);
    return (isMembers && cell.includes("@") && emailAddress.safeParse(cell).data) || [];
  });
}

const firstLink = (cell: string): string =>
  projectLink.safeParse(readLink(cell.split(/,?\s+|,(?=https?:)/)[0] ?? "")).data ?? "";

/** The submissions of a Devpost export. Rows of one submission, a row per prize, become one. */
export async function readDevpost(
  table: Table,
  options: { knownTracks: readonly string[]; includeHidden: boolean },
): Promise<{ submissions: Submission[]; skipped: SkippedRow[] }> {
  const header = await findHeader(table, (cells) => columnsIn(cells).size);
  const columns = columnsIn(header?.cells ?? []);
  if (!header || !columns.has("title") || !columns.has("page")) {
    throw unreadable('A Devpost export has the columns "Project Title" and "Submission Url".');
  }
  const known = new Map(options.knownTracks.map((track) => [prizeKey(track), track]));
  const submissions = new Map<string, Submission>();
  const skipped: SkippedRow[] = [];

  for await (const row of rowsBelow(table, header)) {
    if (submissions.size + skipped.length >= MAX_SUBMISSIONS) {
      throw tooLarge(`An export may hold at most ${MAX_SUBMISSIONS} projects.`);
    }
    const cell = (column: Column): string => row.cells[columns.get(column) ?? -1] ?? "";
    const { line } = row;
    const title = cell("title").slice(0, 200);
    const status = fold(cell("status"));
    const page = URL.parse(projectLink.safeParse(cell("page")).data ?? "");
    if (status.includes("draft")) skipped.push({ line, title, reason: "draft" });
    else if (status.includes("hidden") && !options.includeHidden)
      skipped.push({ line, title, reason: "hidden" });
    else if (!page) skipped.push({ line, title, reason: "noUrl" });
    else if (title === "") skipped.push({ line, title, reason: "untitled" });
    else {
      const key = keyOf(page);
      const earlier = submissions.get(key);
      const tracks = tracksIn(cell("prizes"), known);
      for (const track of tracks) known.set(prizeKey(track), track);
      submissions.set(key, {
        line: earlier?.line ?? line,
        key,
        title,
        description: cell("description").slice(0, 20_000),
        url: firstLink(cell("links")) || page.href,
        videoUrl: firstLink(cell("video")),
        tracks: [...new Set([...(earlier?.tracks ?? []), ...tracks])],
        emails: emailsIn(row, header),
      });
    }
  }
  return { submissions: [...submissions.values()], skipped };
}
