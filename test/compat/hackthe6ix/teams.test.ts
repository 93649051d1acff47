import { describe, expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { advanceClock, fromNow } from "../../support/clock.ts";
import { CONFIRMED } from "../../support/fixtures.ts";
import { hacker, ht6Event, message, newcomer, profileOf, refusal, statusCode } from "./support.ts";

describe("teams", () => {
  it("are made, joined and left", async () => {
    const event = await ht6Event();
    const [nova, ada] = [await newcomer(event), await hacker(event)];
    const team = await message(nova.api.post("createTeam"));
    expect(team).toEqual({ code: expect.stringMatching(/^\w{8}$/), memberNames: ["Nova Example"] });
    expect(await refusal(nova.api.post("createTeam"))).toBe("403 You are already in a team!");
    expect(await refusal(ada.api.post("joinTeam", { teamCode: "nothing" }))).toBe(
      "403 Invalid team code!",
    );
    for (const teamCode of [undefined, { $ne: "" }])
      expect(await statusCode(ada.api.post("joinTeam", { teamCode }))).toBe(400);
    const joined = await message(ada.api.post("joinTeam", { teamCode: team.code }));
    expect(joined.memberNames.toSorted()).toEqual(["Ada Example", "Nova Example"]);
    expect(await message(nova.api.get("getTeam"))).toEqual(joined);
    for (const who of [nova, ada]) expect(await message(who.api.post("leaveTeam"))).toBe("Success");
    expect(await refusal(ada.api.post("leaveTeam"))).toBe("403 You are not in a team!");
    expect(await message(event.staff.find("team"))).toEqual([]);
  });

  it("are closed with the applications, as the profile says, also to the confirmed", async () => {
    const event = await ht6Event({ applicationsCloseAt: fromNow(HOUR) });
    const [ada, bo] = [await hacker(event, CONFIRMED), await hacker(event, CONFIRMED)];
    const { code: teamCode } = await message(ada.api.post("createTeam"));
    expect(await refusal((await newcomer(event)).api.post("leaveTeam"))).toBe(
      "403 You are not in a team!",
    );
    advanceClock(2 * HOUR);
    expect((await profileOf(ada)).status.canAmendTeam).toBe(false);
    for (const [{ api }, name] of [
      [bo, "createTeam"],
      [bo, "joinTeam"],
      [ada, "leaveTeam"],
    ]) {
      expect(await refusal(api.post(name, { teamCode }))).toBe(
        "403 The submission deadline has passed!",
      );
    }
  });

  it("hold four, however many join at once", async () => {
    const event = await ht6Event();
    const [first, ...others] = await Promise.all(Array.from({ length: 6 }, () => newcomer(event)));
    const { code } = await message(first.api.post("createTeam"));
    const replies = await Promise.all(
      others.map(({ api }) => api.post("joinTeam", { teamCode: code })),
    );
    expect(replies.filter(({ status }) => status !== 200).map(({ body }) => body.message)).toEqual(
      Array(2).fill("Unable to join - team is full!"),
    );
  });
});
