import { describe, expect, it } from "vitest";
import { newEvent, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { judgeAt, judgeEverything, teamOf } from "./support.ts";

const HEADER =
  'Project Title,Submission Url,Project Status,Judging Status,About The Project,"""Try it out"" Links",Opt-In Prizes,Submitter Email';
const page = (number, slug = "entry") =>
  `https://example.devpost.com/submissions/${number}-${slug}`;
const VISIBLE = "Submitted (Gallery/Visible)";
const entry = (number, title, prizes = "", emails = "") =>
  `${title},${page(number)},${VISIBLE},Pending,"Line one\nLine two",,"${prizes}",${emails}`;

const upload = (event, rows, query = "", header = HEADER) =>
  event.organizer.post(`${event.url}/projects/import${query}`, undefined, {
    raw: [header, ...rows].join("\r\n"),
  });

async function projectsOf(event) {
  const { items } = await ok(event.organizer.get(`${event.url}/projects`));
  return items.sort((a, b) => a.title.localeCompare(b.title));
}

describe("a Devpost export", () => {
  it("is previewed, with drafts and hidden entries named and left out", async () => {
    const event = await newEvent();
    const rows = [
      entry(1, "Boat"),
      "Untitled,,Draft,Pending",
      `Spam,${page(2)},Submitted (Hidden)`,
    ];
    expect(await ok(upload(event, rows, "?dryRun=true"))).toMatchObject({
      created: 1,
      projects: [{ line: 2, title: "Boat", outcome: "created" }],
      skipped: [
        { line: 4, reason: "draft" },
        { line: 5, title: "Spam", reason: "hidden" },
      ],
    });
    expect(await projectsOf(event)).toEqual([]);
    expect(await ok(upload(event, rows, "?includeHidden=true"))).toMatchObject({ created: 2 });
    expect((await projectsOf(event))[0]).toMatchObject({
      description: "Line one\nLine two",
      url: page(1),
    });
  });

  it("is read by its headers in the layout of 2021, which has no address", async () => {
    const event = await newEvent();
    const header =
      'Project Title,Submission Url,Project Status,Judging Status,Highest Step Completed,Project Created At,About The Project,"""Try it out"" Links",Video Demo Link,Opt-In Prizes,Built With,Notes,Team Colleges/Universities,Additional Team Member Count,Your table?';
    const videoUrl = "https://video.example.com/1";
    const row = `Boat,${page(1)},${VISIBLE},Pending,Submit,02/06/2021 10:00:00,"It\nfloats",,${videoUrl},Best Hull,"c, wood",,Example University,1,12,Spilt,Member`;
    expect(await ok(upload(event, [row], "", header))).toMatchObject({ created: 1 });
    expect(await projectsOf(event)).toMatchObject([
      { title: "Boat", description: "It\nfloats", videoUrl, tracks: ["Best Hull"] },
    ]);
  });

  it("tells prizes apart by their symbols, and splits neither sums nor brackets", async () => {
    const event = await newEvent();
    const video = "https://video.example.com/plant";
    const prizes = [
      ["Best C++ Hack"],
      ["Best C# Hack", "Best C Hack"],
      ["Best AI Hack ($1,000)", "Best Design"],
      ["Best Use of Data (maps, weather)", "€2,500 Grand Prize"],
      ["🏆", "🎨", "Best Web 3.0 Hack", "Best Web 30 Hack"],
    ];
    const rows = prizes.map((won, n) => `P${n},${page(n)},${video},"${won.join(", ")}"`);
    rows.push(`Q,${page(9)},video.example.com/plant,best c# hack!`);
    await ok(upload(event, rows, "", "Submission Title,Submission Url,Video,Desired Prizes"));
    expect(await projectsOf(event)).toMatchObject(
      [...prizes, ["Best C# Hack"]].map((tracks) => ({ tracks, videoUrl: video })),
    );
  });

  it("adds one project when it comes again with a late entry, and tables and judgements stay", async () => {
    const event = await newEvent({ settings: { judgingOpen: true } });
    const rows = [entry(1, "Boat"), entry(2, "Car"), entry(3, "Drone")];
    await ok(upload(event, rows));
    await judgeEverything(await judgeAt(event));
    const comparisons = () => ok(event.organizer.get(`${event.url}/judging/comparisons`));
    const [projectsBefore, comparisonsBefore] = [await projectsOf(event), await comparisons()];
    expect(comparisonsBefore.items).toHaveLength(2);

    expect(await ok(upload(event, [entry(4, "Late"), ...rows]))).toMatchObject({
      created: 1,
      updated: 0,
      unchanged: 3,
    });
    expect(await projectsOf(event)).toEqual([
      ...projectsBefore,
      expect.objectContaining({ title: "Late", tableNumber: 4 }),
    ]);
    expect(await comparisons()).toEqual(comparisonsBefore);
  });

  it("follows a project that was renamed, whose address changed with it", async () => {
    const event = await newEvent();
    await ok(upload(event, [entry(1, "Boat")]));
    expect(await ok(upload(event, [`Ship,${page(1, "ship")},${VISIBLE}`]))).toMatchObject({
      created: 0,
      updated: 1,
    });
    expect(await projectsOf(event)).toMatchObject([{ title: "Ship", tableNumber: 1 }]);
  });

  it("finds a team by a member in an unnamed column, in any case", async () => {
    const event = await newEvent();
    const team = await teamOf(event, "ann", "bob");
    const emails = `nobody@example.org,Bob,Example,${team.members[1].email.toUpperCase()}`;
    await ok(upload(event, [entry(1, "Boat", "", emails)]));
    expect(await projectsOf(event)).toMatchObject([
      { id: team.id, title: "Boat", members: ["ann", "bob"] },
    ]);
  });

  it("makes tracks of prizes, also of a row per prize and of a known name with a comma", async () => {
    const event = await newEvent({ settings: { prizeTracks: ["Best Use of Data, Open"] } });
    const rows = [entry(1, "Boat", "best use of data, open, Health"), entry(1, "Boat", "Games")];
    expect(await ok(upload(event, rows))).toMatchObject({
      created: 1,
      newTracks: ["Health", "Games"],
    });
    const tracks = ["Best Use of Data, Open", "Health", "Games"];
    expect(await projectsOf(event)).toMatchObject([{ tracks }]);
    expect((await ok(event.organizer.get(event.url))).settings.prizeTracks).toEqual(tracks);
  });

  it("keeps a judge from a project that names them, though they never applied", async () => {
    const event = await newEvent({ settings: { judgingOpen: true } });
    const maker = await person({ role: "judge", event });
    await ok(upload(event, [entry(1, "Boat", "", maker.email), entry(2, "Kite")]));
    const round = await (await judgeAt(event, maker)).next();
    expect(round).toMatchObject({ current: { title: "Kite" }, remaining: 1 });
  });

  it("skips a row whose address is too long to be one", async () => {
    const row = `Boat,${page(1, "x".repeat(2000))},${VISIBLE}`;
    const { skipped } = await ok(upload(await newEvent(), [row]));
    expect(skipped).toMatchObject([{ reason: "noUrl" }]);
  });

  it("can be published with every project in as many tracks as an event may have", async () => {
    const prizeTracks = Array.from({ length: 100 }, (_, at) => `${at}`.padEnd(200, "x"));
    const event = await newEvent({ settings: { prizeTracks } });
    const rows = Array.from({ length: 90 }, (_, at) => entry(at, "Boat", prizeTracks.join()));
    await ok(upload(event, rows));
    await ok(event.organizer.put(`${event.url}/leaderboard`));
    const last = `${event.url}/leaderboard?limit=100&track=${prizeTracks.at(-1)}`;
    expect((await ok(event.organizer.get(last))).items).toHaveLength(90);
  });

  it("is told from another file", async () => {
    expect(await outcome(upload(await newEvent(), ["a,b"], "", "Name,Email"))).toBe(
      "400 unreadable_file",
    );
  });
});
