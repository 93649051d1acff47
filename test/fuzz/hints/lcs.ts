import { NEW, PASSWORD } from "../known.ts";

import { posting } from "./shorthand.ts";

export function hints({ people: { hacker, mate, loner, drafter }, things, flows }) {
  const update = (updates) => ({ user_email: drafter.email, updates });
  const pipeline = [
    { $match: { email: { $regex: "a" } } },
    { $group: { _id: "$school", count: { $sum: 1 } } },
    { $sort: { count: -1 } },
    { $limit: 5 },
  ];
  return {
    "POST /authorize": { body: { email: loner.email, password: PASSWORD } },
    "POST /create": posting("stranger", {
      email: NEW,
      password: PASSWORD,
      first_name: "Al",
      school: "Ex",
    }),
    "GET /mlhcallback": () => ({ as: "stranger", query: { code: flows.mlh().code } }),
    "POST /validate": { body: { email: hacker.email } },
    "POST /createmagiclink": posting(
      "admin",
      { forgot: true, email: loner.email },
      { permissions: ["judge"], emailsTo: [NEW], numLinks: 1 },
    ),
    "POST /consume": posting("newcomer", { link: things.links.invitation }),
    "POST /read": posting(
      "admin",
      { query: { $or: [{ registration_status: "confirmed" }, { votes: { $gt: 1 } }] } },
      { aggregate: true, query: pipeline },
      { aggregate: true, query: ["school"], just_here: true },
    ),
    "POST /update": posting(
      "admin",
      update({
        $set: { first_name: "Dee", registration_status: "registered", "role.judge": true },
      }),
      update({ $inc: { votes: 1, "day_of.lunch": 1 }, $push: { tags: "a" } }),
      update({
        $set: { travelling_from: { formatted_address: "Here", mode: "car", reimbursement: 5 } },
      }),
    ),
    "POST /send-emails": posting(
      "admin",
      { template: "news", recipients: [NEW], links: ["https://site.test/a"] },
      { template: "news", query: {} },
    ),
    "POST /resume": { as: "drafter" },
    "POST /waiver": { as: "drafter" },
    "POST /attend-event": { body: { qr: loner.email, event: "dinner", again: true } },
    "POST /link-qr": { body: { email: loner.email, qr_code: "badge-2" } },
    "GET /dayof-events": { query: { num_events: 3 } },
    "GET /dayof-slack": { query: { num_messages: 3 } },
    "POST /slack-dm": { body: { email: hacker.email, other_email: mate.email } },
  };
}
