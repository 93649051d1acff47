import { expect, it } from "vitest";
import { finish, press, sees } from "./support/acting.ts";
import {
  ADMIN,
  expectAccessible,
  MARKUP,
  PHONE,
  useBrowser,
  VOLUNTEER,
} from "./support/browser.ts";
import { staffedEvent } from "./support/event-day.ts";

const open = useBrowser();

const TITLES = [MARKUP, "Birdsong", "Compost Pal", "Dune Map", "Eel Count", "Fern Finder"];
const EXPORT = [
  "Project Title,Submission Url,Project Status,Opt-In Prizes",
  ...TITLES.map(
    (title, n) => `${title},https://example.com/${n},Submitted (Gallery/Visible),Best Hardware`,
  ),
  "Half an idea,,Draft,",
].join("\n");

it("goes from a Devpost file through judging by keyboard to a published leaderboard", async () => {
  const { api, at, base } = await staffedEvent();
  const staff = await open(`${base}/manage/projects`, { email: ADMIN });
  await press(staff, "Import from Devpost");
  await staff
    .getByLabel("projects export")
    .setInputFiles({ name: "projects.csv", mimeType: "text/csv", buffer: Buffer.from(EXPORT) });
  await sees(staff, "6 new, 0 changed, 0 unchanged, 1 left out.");
  expect((await api.listProjects(at)).items).toEqual([]);
  await finish(staff, "Import 6 projects");
  await press(staff, "Exclude Fern Finder");
  await sees(staff.getByRole("table"), "Excluded");
  await press(staff, "Edit Birdsong");
  await staff.getByLabel("Table", { exact: true }).fill("");
  await finish(staff, "Save");
  await press(staff, "Assign tables");
  await sees(staff, "Give 1 project a table?");
  await finish(staff, "Assign");
  await sees(staff, MARKUP);
  await expectAccessible(staff);

  const judge = await open(`${base}/judge`, { email: VOLUNTEER, viewport: PHONE });
  await sees(judge, "Judging is not open");
  await staff.getByRole("link", { name: "Judging", exact: true }).click();
  await press(staff, "Open judging");
  await sees(staff, "Close judging");
  await judge.reload();

  const visited = [];
  for (const [turn, key] of ["1", "1", "2", "a", "s"].entries()) {
    await sees(judge, `${5 - turn} to go`);
    visited.push(
      await judge.getByRole("region", { name: "Go to" }).getByRole("heading").innerText(),
    );
    if (turn === 1) await expectAccessible(judge);
    await judge.keyboard.press(key);
  }
  await sees(judge, "You have visited every project");
  expect(visited.toSorted()).toEqual(TITLES.slice(0, 5));

  await staff.reload();
  await sees(staff.getByRole("region", { name: "Absences" }), visited[3]);
  await expectAccessible(staff);
  await staff.getByRole("link", { name: "Results" }).click();
  await staff.getByLabel("Track").selectOption("Best Hardware");
  await press(staff, `Set place for ${visited[4]}`);
  await staff.getByLabel("Place in Best Hardware").fill("1");
  await finish(staff, "Save");
  await sees(staff, "Set by staff");
  await press(staff, "Publish results");
  await finish(staff, "Publish");
  await sees(staff, "Publish again");
  await expectAccessible(staff);

  const winnerOf = async (track) =>
    (await api.getLeaderboard({ ...at, query: { track } })).items[0].project.title;
  expect([await winnerOf(), await winnerOf("Best Hardware")]).toEqual([visited[1], visited[4]]);
});
