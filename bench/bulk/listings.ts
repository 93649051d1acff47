// Every way to get all of an event's applicants, and how to tell who came.
import { deepStrictEqual } from "node:assert";
import { emailOf, registrationIdOf } from "../support/people.ts";
import { EVENT } from "../support/seed.ts";
import type { Server } from "../support/server.ts";
import { AT_EVENT, download } from "./client.ts";

export interface Listing {
  name: string;
  /** The body of each request that it takes. */
  fetch(server: Server): Promise<Buffer[]>;
  /** The addresses in one body, or where it has none, the registrations' ids. */
  peopleIn(text: string): string[];
}

const once =
  (path: string, body?: object): Listing["fetch"] =>
  async (server) => [await download(server, path, body)];

const addresses = (people: { email: string }[]): string[] => people.map(({ email }) => email);

async function nativePages(server: Server): Promise<Buffer[]> {
  const pages: Buffer[] = [];
  for (let query: string | undefined = ""; query !== undefined; ) {
    const page = await download(server, `${AT_EVENT}/registrations?limit=500${query}`);
    const cursor = /"nextCursor":"(.+?)"/.exec(page.subarray(-300).toString())?.[1];
    pages.push(page);
    query = cursor && `&cursor=${cursor}`;
  }
  return pages;
}

export const FLOOR: Listing = {
  name: "Bare Worker",
  fetch: once(`/rows/${EVENT}`),
  peopleIn: (text) => addresses(JSON.parse(text)),
};

export const CSV_EXPORT: Listing = {
  name: "Export as CSV",
  fetch: once(`${AT_EVENT}/registrations/export`),
  // No seeded answer has a line break, and the address comes before any cell with a comma.
  peopleIn: (text) =>
    text
      .split("\r\n")
      .slice(1, -1)
      .map((line) => line.split(",", 2)[1] ?? ""),
};

export const LISTINGS: readonly Listing[] = [
  CSV_EXPORT,
  {
    name: "Export as JSON Lines",
    fetch: once(`${AT_EVENT}/registrations/export?format=jsonl`),
    peopleIn: (text) => addresses(JSON.parse(`[${text.trimEnd().replaceAll("\n", ",")}]`)),
  },
  {
    name: "Native list, 500 a page",
    fetch: nativePages,
    peopleIn: (text) => addresses(JSON.parse(text).items),
  },
  {
    name: "Los Altos list",
    fetch: once("/registration/v1/list"),
    peopleIn: (text) => addresses(JSON.parse(text)),
  },
  {
    name: "LCS read",
    fetch: once("/read", { query: { "role.hacker": true } }),
    peopleIn: (text) => addresses(JSON.parse(text).body).filter((each) => /\d@/.test(each)),
  },
  {
    name: "Hack the 6ix get",
    fetch: once("/api/get/user", {}),
    peopleIn: (text) => addresses(JSON.parse(text).message),
  },
  {
    name: "HackerAPI search",
    fetch: once("/api/search?model=hacker&q=[]"),
    peopleIn: (text) => JSON.parse(text).data.map(({ id }: { id: string }) => id),
  },
];

/** Throws unless the bodies hold each of the seeded applicants once, oldest first. */
export function requireEveryone(listing: Listing, bodies: readonly Buffer[], size: number): void {
  const people = bodies.flatMap((body) => listing.peopleIn(body.toString()));
  const nameOf = people[0]?.includes("@") ? emailOf : registrationIdOf;
  const everyone = Array.from({ length: size }, (_, number) => nameOf(number));
  deepStrictEqual(people, everyone, `${listing.name} is not the ${size} applicants in order.`);
}
