import { expect, it } from "vitest";
import { answer, press, sees } from "./support/acting.ts";
import { accept, applicant, inHours, newEvent } from "./support/applicants.ts";
import {
  BASE_URL,
  expectAccessible,
  MARKUP,
  PHONE,
  unique,
  useBrowser,
} from "./support/browser.ts";

const open = useBrowser();

it("starts a team, lets others join by code or from the list, and hands over the lead", async () => {
  const event = await newEvent();
  const [ada, bo] = [await applicant(event), await applicant(event, { firstName: "Bo" })];
  const leader = await open(`${event.home}/team`, ada);
  await sees(leader, "No open teams yet");
  await leader.getByLabel("Team name").fill(MARKUP);
  await leader.getByLabel("Let anyone find").check();
  await press(leader, "Create team");
  const code = await leader.locator(".team-code").textContent();

  const joiner = await open(`${event.home}/team`, { ...bo, viewport: PHONE });
  await sees(joiner, MARKUP);
  await expectAccessible(joiner);
  await press(joiner, `Join ${MARKUP}`);
  await sees(joiner, "Ada Example");
  expect(await joiner.getByRole("button", { name: /Remove|Disband|New code/ }).count()).toBe(0);

  await leader.reload();
  await expectAccessible(leader);
  await press(leader, "Remove Bo Example");
  await answer(leader, "Remove");
  await sees(leader, "1 of 4 places taken");
  await joiner.reload();
  await joiner.getByLabel("Team code").fill(code.toLowerCase());
  await press(joiner, "Join team");
  await sees(joiner, "2 of 4 places taken");

  await leader.reload();
  await press(leader, "Make leader: Bo Example");
  await answer(leader, "Make leader");
  await leader.getByText("Team settings").waitFor({ state: "detached" });
  expect((await bo.api.getOwnTeam(event.at)).leaderId).toBe(bo.id);
});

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

it("shows anyone the schedule in the event's time zone, and the announcements", async () => {
  const { admin, at, home } = await newEvent({ timeZone: "Asia/Tokyo" });
  await admin.createScheduleItem({
    ...at,
    body: { title: MARKUP, startsAt: "2031-03-01T23:30:00Z" },
  });
  await admin.createAnnouncement({
    ...at,
    body: { text: `${MARKUP} See https://example.com/map.` },
  });

  const page = await open(`${home}/schedule`, { viewport: PHONE, locale: "en-US" });
  for (const text of [MARKUP, "Sunday, March 2", "8:30"]) await sees(page, text);
  await expectAccessible(page);
  const calendar = await page.getByRole("link", { name: "Download" }).getAttribute("href");
  expect(await (await fetch(BASE_URL + calendar)).text()).toContain("BEGIN:VEVENT");

  await page.getByRole("link", { name: "Announcements" }).click();
  await page.getByRole("link", { name: "https://example.com/map", exact: true }).waitFor();
  await sees(page, MARKUP);
  await expectAccessible(page);
});
