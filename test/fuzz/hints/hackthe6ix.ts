import { APPLICATION, PDF } from "../../compat/hackthe6ix/support.ts";
import { NEW } from "../known.ts";

import { posting } from "./shorthand.ts";

function multipart(field) {
  const part = `Content-Disposition: form-data; name="${field}"; filename="cv.pdf"\r\nContent-Type: application/pdf`;
  return {
    headers: { "content-type": "multipart/form-data; boundary=edge" },
    upload: Buffer.from(`--edge\r\n${part}\r\n\r\n${PDF}\r\n--edge--\r\n`),
  };
}

export function hints({ people, things, flows }) {
  const { hacker, loner, waiting } = people;
  const [userID, meetingID] = [loner.id, things.checkpoint.id];
  const objects = (pairs) =>
    Object.entries(pairs).map(([objectType, body]) => ({ params: { objectType }, body }));
  const page = { page: 1, size: 5, sortField: "_id", sortCriteria: "asc", text: "a" };
  const filter = { $or: [{ email: { $regex: "a", $options: "i" } }, { "status.applied": true }] };
  const file = { query: { filename: "map.txt", bucket: "resumes" } };
  const actions = {
    updateapp: posting("newcomer", { submit: false, application: APPLICATION }),
    rsvp: posting("offered", { rsvp: { attending: true, form: {} } }),
    createTeam: { as: "loner" },
    joinTeam: posting("loner", { teamCode: things.team.code }),
    gradeCandidate: { body: { candidateID: waiting.id, grade: { motivation: 2 } } },
    assignApplicationStatus: { body: { legit: true, waitlistOver: false, waitlistDeadline: 2e12 } },
    checkIn: { body: { userID, userType: "User" } },
    multiCheckInQR: { body: { userList: [{ userID, userType: "User" }] } },
    addCheckInNotes: { body: { userID, checkInNotes: ["Has a badge"] } },
    removeCheckInNotes: { body: { userID, checkInNotes: ["Has a badge"] } },
    recordMeetingJoin: { body: { meetingID, userID: hacker.id, time: Date.now() } },
    recordMeetingLeave: { body: { meetingID, userID: hacker.id, time: Date.now() + 1000 } },
    discordOAuthUrl: posting("loner", { redirectUrl: "https://site.test/discord" }),
    associateDiscord: () => ({ as: "loner", body: flows.discord() }),
    verifyDiscord: { body: { email: loner.email, discordID: "77", discordUsername: "lone" } },
    disassociateDiscord: posting("admin", { userID: hacker.id }),
    requeueDiscordVerification: {
      body: { queuedVerificationID: things.entry.id, earliestRetryAt: 2e12 },
    },
    syncMailingLists: { body: { mailingLists: ["news"], forceUpdate: true, email: loner.email } },
    sendEmail: { body: { email: loner.email, templateName: "news", tags: { FIRST_NAME: "Lo" } } },
    createAPIToken: { body: { groups: ["volunteer"], description: "Door" } },
  };
  const { refreshToken } = things.session;
  return {
    ...Object.fromEntries(
      Object.entries(actions).map(([name, hint]) => [`POST /api/action/${name}`, hint]),
    ),
    "POST /auth/*/login": {
      body: { redirectTo: "/next", callbackURL: "https://site.test/callback" },
    },
    "POST /auth/*/callback": () => ({ body: flows.hackthe6ix() }),
    "POST /auth/*/refresh": { body: { refreshToken } },
    "POST /auth/*/logout": { body: { refreshToken } },
    "POST /api/get/*": objects({
      ...{ user: { ...page, filter }, externaluser: page, team: page, settings: {} },
      ...{
        meeting: page,
        meetingattendance: { filter: { meetingID } },
        apitoken: { filter: { token: "a" } },
      },
    }),
    "POST /api/edit/*": objects({
      user: {
        filter: { _id: waiting.id },
        changes: { firstName: "Wai", status: { accepted: true }, personalRSVPDeadline: 2e12 },
      },
      team: { filter: {}, changes: { code: "abcd", memberIDs: [userID] } },
      settings: {
        filter: {},
        changes: { universe: { public: { globalApplicationDeadline: 2e12 } } },
      },
      meeting: { filter: { _id: meetingID }, changes: { name: "Talk", dateTime: 2e12 } },
      meetingattendance: { filter: { meetingID }, changes: { enterTime: 1, exitTime: 2 } },
    }),
    "POST /api/delete/*": objects({
      user: { _id: userID },
      team: {},
      meeting: { name: "Lunch" },
      apitoken: {},
    }),
    "POST /api/create/*": objects({
      externaluser: { email: NEW, firstName: "Ex", lastName: "Ternal" },
      team: { code: "abcd", memberIDs: [userID] },
      meeting: { name: "Talk", description: "A talk", dateTime: 2e12 },
      meetingattendance: { meetingID, userID: hacker.id, enterTime: 1, exitTime: 2 },
    }),
    "GET /api/gridfs": file,
    "PUT /api/gridfs": { ...file, ...multipart("file") },
    "DELETE /api/gridfs": file,
    "PUT /api/action/updateresume": { as: "newcomer", ...multipart("resume") },
    "GET /api/action/getCandidate": [{}, { query: { category: "project" } }],
    "GET /api/action/getRanks": { query: { usePersonalScore: true } },
    "GET /api/action/getStatistics": { query: { update: true } },
    "GET /api/action/getUserByDiscordID": { query: { discordID: things.discordId } },
    "GET /api/action/discordMetadata": { as: "admin", query: { userID: hacker.id } },
  };
}
