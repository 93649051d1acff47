import { it } from "vitest";
import { press, sees } from "./support/acting.ts";
import { accept, applicant, inHours, newEvent } from "./support/applicants.ts";
import { expectAccessible, MARKUP, PHONE, unique, useBrowser } from "./support/browser.ts";

const open = useBrowser();

it("takes a project from its team to the gallery, the leaderboard and a profile", async () => {
  const event = await newEvent({
    startsAt: inHours(-2),
    settings: { prizeTracks: ["Games", "Health"] },
  });
  const { admin, at, home } = event;
  const [maker, username] = [await applicant(event), unique("maker")];
  await accept(event, maker);
  await maker.api.submitOwnRsvp({ ...at, body: { attending: true } });
  await maker.api.updateMe({ body: { username, profile: { displayName: MARKUP } } });
  await maker.api.createOwnTeam(at);

  const page = await open(`${home}/project`, maker);
  await page.getByLabel("Title").fill(MARKUP);
  await page.getByLabel("Games").check();
  await press(page, "Save project");
  await sees(page, "Your project is saved");
  await expectAccessible(page);

  const visitor = await open(`${home}/leaderboard`, {
    email: "hacker@example.com",
    viewport: PHONE,
  });
  await sees(visitor, "The results are not out yet");
  const places = [{ projectId: (await maker.api.getOwnProject(at)).id, place: 1 }];
  await admin.updateEvent({ ...at, body: { endsAt: inHours(-1) } });
  await admin.updateStandings({ ...at, body: { places } });
  await admin.publishLeaderboard(at);
  for (const [path, empty] of [
    ["projects", "No projects in this track"],
    ["leaderboard", "No project was placed"],
  ]) {
    await visitor.goto(`${home}/${path}`);
    await sees(visitor, MARKUP);
    await expectAccessible(visitor);
    await visitor.getByLabel("Track").selectOption("Health");
    await sees(visitor, empty);
    await visitor.getByLabel("Track").selectOption("Games");
    await sees(visitor, MARKUP);
  }

  await visitor.getByRole("link", { name: `@${username}` }).click();
  await press(visitor, "Follow");
  await sees(visitor, "Unfollow");
  await visitor.getByRole("heading", { name: MARKUP }).waitFor();
  await expectAccessible(visitor);
  await press(visitor, "Unfollow");
  await visitor.getByRole("button", { name: "Follow", exact: true }).waitFor();
});
