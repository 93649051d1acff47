// Each budget, through each API that reaches it: an act spends it, is refused once it is used up,
// and works again when the window is over.
import { beforeEach, describe, expect, it } from "vitest";
import { LIMITS } from "../../src/core/kernel/throttle/limits.ts";
import { AUTH, member, PASSWORD, sessionByLink } from "../accounts/helpers.ts";
import { changed, site as hackerApi, PROFILE } from "../compat/hackerapi/support.ts";
import { at, ht6Event, newcomer } from "../compat/hackthe6ix/support.ts";
import { lcsEvent } from "../compat/lcs/support.ts";
import { entrant, newMatch, user } from "../compat/league-of-code/support.ts";
import { site as losAltos } from "../compat/los-altos/support.ts";
import { mine, save, submit } from "../support/applying.ts";
import { advanceClock } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  CONFIRMED,
  newEvent,
  person,
  uniqueEmail,
} from "../support/fixtures.ts";
import { ok, send, stranger } from "../support/http.ts";
import { forgetCounts, pdf, setCount, upload } from "./support.ts";

const RETRACTING = { settings: { allowRetraction: true } };
const password = PASSWORD;

let serial = 0;
const league = (who, path, fields, method = "POST") =>
  send(method, `/v1/${path}`, { body: { token: who?.token, ...fields } });

// Each entry arranges things, and gives the act. The act is passed how often it has been done.
const CHANGES = {
  async "native save"() {
    const [event, who] = [await newEvent(), await person()];
    return (n) => save(who, event, { age: 20 + n });
  },
  async "Hack the 6ix save"() {
    const { api } = await newcomer(await ht6Event());
    return (n) => api.post("updateapp", { submit: false, application: { age: 20 + n } });
  },
  async "HackerAPI save"() {
    const { api, hacker } = await hackerApi();
    const who = await hacker();
    const application = (n) => changed({ location: { city: `Town ${n}` } });
    return (n) => who.patch(`${api}/hacker/${who.hackerId}`, { application: application(n) });
  },
  async "LCS save"() {
    const lcs = await lcsEvent();
    const who = await lcs.hacker();
    return (n) => lcs.set(who, who, { major: `Major ${n}` });
  },
  async "League of Code join"() {
    const who = await user();
    const matches = [await newMatch(), await newMatch(), await newMatch()];
    return (n) => league(who, "match/join", { match: matches[n].match });
  },
};

const LOS_ALTOS_SIGN_UP = {
  async "Los Altos sign-up"() {
    const { signUp } = await losAltos();
    return () => signUp();
  },
};

const SMALL_CHANGES = {
  async "native profile"() {
    const who = await person();
    return (n) => who.patch("/api/v1/me", { profile: { city: `Town ${n}` } });
  },
  async "native team"() {
    const event = await newEvent();
    const who = await applicant(event);
    await ok(who.post(`${event.url}/me/team`, {}));
    return (n) => who.patch(`${event.url}/me/team`, { name: `Crew ${n}` });
  },
  async "HackerAPI profile"() {
    const { api, hacker } = await hackerApi();
    const who = await hacker();
    return (n) => who.patch(`${api}/account/${who.id}`, { pronoun: `they ${n}` });
  },
  async "League of Code follow"() {
    const [who, other] = [await user(), await user()];
    return (n) => league(who, "users/follow", { user: other.username, follow: n === 0 });
  },
  async "League of Code party"() {
    const { match } = await newMatch();
    const who = await entrant(match);
    return (n) => league(who, "parties/lfg", { match, party: who.party, lfg: n === 0 });
  },
};

const UPLOADS = {
  async native() {
    const [event, who] = [await newEvent(), await person()];
    return (n) => upload(who, `${mine(event)}/files/resume`, pdf(`${n}`));
  },
  async "Hack the 6ix"() {
    const { api } = await newcomer(await ht6Event());
    return (n) => api.upload("/api/action/updateResume", "resume", pdf(`${n}`));
  },
  async "LCS's signed address"() {
    const lcs = await lcsEvent();
    const { body } = await ok(lcs.call("/resume", await lcs.hacker({ submittedAt: null })));
    return (n) => upload(stranger, body.upload, pdf(`${n}`));
  },
};

const logIns = (account = {}) => ({
  async native() {
    const { email } = await member(account);
    return () => stranger.post(`${AUTH}/login`, { email, password });
  },
  async HackerAPI() {
    const [{ api }, { email }] = [await hackerApi(), await member(account)];
    return () => stranger.post(`${api}/auth/login`, { email, password });
  },
  async LCS() {
    const [lcs, { email }] = [await lcsEvent(), await member(account)];
    return () => lcs.call("/authorize", null, { email, password });
  },
  async "League of Code"() {
    const { email } = await member({ ...account, username: `player${++serial}` });
    return () => league(null, "account/login", { username: `player${serial}`, email, password });
  },
});

const SIGN_UPS = {
  native: () => () => stranger.post(`${AUTH}/signup`, { email: uniqueEmail(), password }),
  async HackerAPI() {
    const { api } = await hackerApi();
    return () => stranger.post(`${api}/account`, { ...PROFILE, email: uniqueEmail(), password });
  },
  async LCS() {
    const lcs = await lcsEvent();
    return () => lcs.call("/create", null, { email: uniqueEmail(), password });
  },
  "League of Code": () => () =>
    league(null, "account/signup", { username: `new${++serial}`, email: uniqueEmail(), password }),
};

const RESETS = {
  async native() {
    const { email } = await member();
    return () => stranger.post(`${AUTH}/forgot-password`, { email });
  },
  async LCS() {
    const [lcs, { email }] = [await lcsEvent(), await member()];
    return () => lcs.call("/createmagiclink", null, { email, forgot: true });
  },
  async "League of Code"() {
    const { email } = await member();
    return () => league(null, "account/forgot-password", { email });
  },
};

const SIGN_IN_LINKS = {
  async native() {
    const { email } = await member();
    return () => stranger.post(`${AUTH}/sign-in-link`, { email });
  },
};

const OWN_SENDS = {
  async native() {
    const [event, who] = [await newEvent(), await person({ email: uniqueEmail("me+tag") })];
    return () => who.post(`${event.url}/me/mail`, { template: "submitted" });
  },
  async LCS() {
    const [lcs, who] = [await lcsEvent(), await person({ email: uniqueEmail("me+tag") })];
    return () => lcs.call("/send-emails", who, { template: "submitted", recipients: [who.email] });
  },
};

/** Takes a yes back, unless it is taken back already, and gives it again. */
function flip(answer) {
  let isYes = true;
  return async () => {
    if (isYes) await ok(answer(false));
    const reply = await answer(true);
    isYes = reply.status < 300;
    return reply;
  };
}

const SECOND_THOUGHTS = {
  async "native RSVP"() {
    const event = await newEvent(RETRACTING);
    const who = await applicant(event, ACCEPTED);
    return flip((attending) => who.post(`${event.url}/me/rsvp`, { attending }));
  },
  async "native application"() {
    const event = await newEvent();
    const who = await applicant(event);
    return flip((applies) => (applies ? submit(who, event) : who.post(`${mine(event)}/withdraw`)));
  },
  async "Hack the 6ix RSVP"() {
    const event = await newEvent({ ...RETRACTING, presets: ["mlh", "hackthe6ix"] });
    const api = at(event, await applicant(event, ACCEPTED));
    return flip((attending) => api.post("rsvp", { attending }));
  },
  async "HackerAPI RSVP"() {
    const { api, event } = await hackerApi(RETRACTING);
    const who = await applicant(event, ACCEPTED);
    return flip((confirm) =>
      who.patch(`${api}/hacker/confirmation/${who.registrationId}`, { confirm }),
    );
  },
  async "LCS RSVP"() {
    const lcs = await lcsEvent(RETRACTING);
    const who = await lcs.hacker(CONFIRMED);
    return flip((comes) =>
      lcs.set(who, who, { registration_status: comes ? "coming" : "not-coming" }),
    );
  },
  async "League of Code entry"() {
    const { match } = await newMatch();
    const who = await entrant(match);
    return flip((joins) => league(who, joins ? "match/join" : "match/leave", { match }));
  },
};

const nativeSearch = (event, who) => () =>
  who.post(`${event.url}/registrations/search`, {
    filter: { field: "answers.firstName", op: "matches", value: "^A" },
  });

const OWN_PATTERNS = {
  async native() {
    const event = await newEvent();
    return nativeSearch(event, await applicant(event));
  },
};

const STAFF_PATTERNS = {
  async native() {
    const event = await newEvent();
    return nativeSearch(event, event.organizer);
  },
  async "Hack the 6ix"() {
    const { staff } = await ht6Event();
    return () => staff.find("user", { filter: { firstName: { $regex: "^A" } } });
  },
  async HackerAPI() {
    const { api, staff } = await hackerApi();
    const terms = [{ param: "application.general.school", operation: "regex", value: "^E" }];
    const query = new URLSearchParams({ model: "hacker", q: JSON.stringify(terms) });
    return () => staff.get(`${api}/search?${query}`);
  },
  async LCS() {
    const lcs = await lcsEvent();
    return () => lcs.call("/read", lcs.director, { query: { first_name: { $regex: "^A" } } });
  },
};

const REFRESHES = {
  async native() {
    let { refreshToken } = await sessionByLink((await person()).email);
    return async () => {
      const reply = await stranger.post(`${AUTH}/refresh`, { refreshToken });
      refreshToken = reply.body.refreshToken ?? refreshToken;
      return reply;
    };
  },
};

const STORAGE = ["changesByAccount", "versionsByAccount", "historyBytesByAccount"];

const BUDGETS = [
  [[...STORAGE, "historyBytesFromIp"], CHANGES],
  [["changesByAccount"], SMALL_CHANGES],
  [["historyBytesFromIp", "mailFromIp", "mailFromIpDaily"], LOS_ALTOS_SIGN_UP],
  [["uploadsByAccount", "uploadBytesByAccount", "uploadBytesFromIp"], UPLOADS],
  [["passwordUsesByAccount", "passwordUsesFromIp"], logIns()],
  [["passwordUsesByStaff"], logIns({ role: "volunteer" })],
  [["signUpsFromIp", "signUpsFromIpDaily"], SIGN_UPS],
  [["resetMailToAddressFromIp", "resetMailToAddress", "signInMailFromIpDaily"], RESETS],
  [["signInMailToAddressFromIp", "signInMailToAddress"], SIGN_IN_LINKS],
  [["mailToAddress", "mailToAliases", "mailByAccount", "mailFromIp", "mailFromIpDaily"], OWN_SENDS],
  [["mailToOwnAddress"], SECOND_THOUGHTS],
  [["patternSearchesByAccount"], OWN_PATTERNS],
  [["patternSearchesByStaff"], STAFF_PATTERNS],
  [["refreshesOfSession"], REFRESHES],
];

beforeEach(forgetCounts);

describe.each(BUDGETS)("%s", (names, ways) => {
  it.each(Object.entries(ways))("holds through %s", async (_, arrange) => {
    const act = await arrange();
    advanceClock(0);
    await forgetCounts();
    await ok(act(0));
    const limits = names.map((name) => LIMITS[name]);
    for (const limit of limits) {
      await setCount(limit, limit.most);
      const refused = await act(1);
      expect([refused.status, refused.headers.get("retry-after")], limit.name).toEqual([
        429,
        String(limit.windowMs / 1000),
      ]);
      await setCount(limit, 1);
    }
    const shortest = limits.toSorted((a, b) => a.windowMs - b.windowMs)[0];
    await setCount(shortest, shortest.most);
    advanceClock(shortest.windowMs);
    await ok(act(1));
  });
});
