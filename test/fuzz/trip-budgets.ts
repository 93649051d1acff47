// How many round trips to D1 a request may take, by the route's name as `routes.ts` gives it.
// A streamed reply's header counts only the trips before its first byte.

const USUAL_BUDGET = 4;

/** What a crowd does at the same moment, natively and through each compatible API. */
const RUSH_BUDGETS = {
  // Own status
  "GET ~/me": 1,
  "GET /api/action/profile": 1,
  "GET /api/hacker/self": 1,
  "POST /validate": 1,
  // Saving and submitting
  "PUT ~/me/registration": 2,
  "PATCH ~/me/registration": 2,
  "POST ~/me/registration/submit": 2,
  "POST ~/applications": 2,
  "POST /api/action/updateapp": 2,
  "POST /api/hacker": 2,
  "PATCH /api/hacker/*": 2,
  "POST /registration/v1/signup": 2,
  "POST /update": 2,
  // RSVP
  "POST ~/me/rsvp": 2,
  "POST /api/action/rsvp": 2,
  "PATCH /api/hacker/confirmation/*": 2,
  // Joining a team
  "POST ~/me/team/join": 2,
  "POST /api/action/joinTeam": 2,
  "POST /v1/parties/join": 2,
  // Scanning
  "POST ~/check-ins": 2,
  "POST ~/checkpoints/*/scans": 2,
  "POST /api/action/checkIn": 2,
  "PATCH /api/hacker/checkin/*": 2,
  "POST /attend-event": 2,
};

const SYNCS_LISTS = "It reads, compares and records one list after another. The fuzzer has one.";

/** Routes that may exceed their budget. A test fails when one of them no longer does. */
export const EXCEPTIONS = {
  "POST ~/mailing-lists/sync": { trips: 8, why: SYNCS_LISTS },
  "POST /api/action/syncMailingLists": { trips: 9, why: SYNCS_LISTS },
  "POST ~/registrations/import": {
    trips: 10,
    why: "Each batch is read, then written. A correction takes back the rest, and a key costs two.",
  },
  "POST ~/imports/*/undo": {
    trips: 6,
    why: "It marks the import, lists its people, reads and writes each 4,000, and marks it done.",
  },
  "POST /api/edit/*": {
    trips: 5,
    why: "It finds the users that a filter matches, and reads them before it writes.",
  },
  "POST /api/delete/*": {
    trips: 5,
    why: "It finds the users that a filter matches, and then runs a bulk delete on them.",
  },
  "PATCH /api/hacker/*": {
    trips: 3,
    why: "Staff must first read the application. rush.test.ts holds one's own save to 2.",
  },
  "POST /update": {
    trips: 6,
    why: "Answers, status, roles, scans and votes commit apart. rush.test.ts holds a save to 2.",
  },
  "POST /v1/parties/join": {
    trips: 4,
    why: "The request names no event, so the team's code must first find it and load it.",
  },
};

export const BUDGETED_ROUTES = [...Object.keys(RUSH_BUDGETS), ...Object.keys(EXCEPTIONS)];

export const budgetOf = (name) => RUSH_BUDGETS[name] ?? USUAL_BUDGET;

/** What is wrong with a reply that took so many trips, if anything. */
export function tripFault(name, trips) {
  const most = EXCEPTIONS[name]?.trips ?? budgetOf(name);
  return trips > most && `${trips} trips to D1, where trip-budgets.ts allows ${most}`;
}
