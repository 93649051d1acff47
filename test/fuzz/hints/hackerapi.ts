import { APPLICATION, PROFILE } from "../../compat/hackerapi/support.ts";
import { person } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import { NEW, PASSWORD, RECEIVER } from "../known.ts";

import { posting } from "./shorthand.ts";

export async function hints({ event, people, things }) {
  const { mcHacker, newcomer, sponsor, offered, loner } = people;
  const backer = await person({
    role: "sponsor",
    event,
    profile: { firstName: "Bo", lastName: "Backer" },
  });
  const application = APPLICATION;
  const firm = {
    company: "Example Inc.",
    contractURL: RECEIVER,
    nominees: [mcHacker.registrationId],
  };
  const { data } = await ok(
    sponsor.post("/api/sponsor", { ...firm, accountId: sponsor.id, tier: 1 }),
  );
  const about = (id, body) => ({ as: "admin", params: { id }, body });
  const terms = [{ param: "application.general.school", operation: "regex", value: "Ex" }];
  const query = {
    model: "hacker",
    q: terms,
    page: 0,
    limit: 5,
    sort: "asc",
    sort_by: "email",
    expand: true,
  };
  return {
    "POST /api/auth/login": { body: { email: loner.email, password: PASSWORD } },
    "POST /api/auth/confirm/*": { as: "unproven", params: { token: things.links.verify } },
    "POST /api/account": { body: { ...PROFILE, email: NEW, password: PASSWORD } },
    "GET /api/account/*": about(mcHacker.id),
    "PATCH /api/account/*": about(mcHacker.id, PROFILE),
    "POST /api/account/invite": { body: { email: NEW, accountType: "Volunteer" } },
    "POST /api/hacker": posting("newcomer", { accountId: newcomer.id, application }),
    "GET /api/hacker/*": about(mcHacker.registrationId),
    "GET /api/hacker/email/*": { as: "admin", params: { email: mcHacker.email } },
    "PATCH /api/hacker/*": about(mcHacker.registrationId, { application }),
    "PATCH /api/hacker/status/*": about(mcHacker.registrationId, { status: "Accepted" }),
    "PATCH /api/hacker/confirmation/*": {
      ...about(offered.registrationId, { confirm: true }),
      as: "offered",
    },
    "PATCH /api/hacker/checkin/*": about(loner.registrationId),
    "POST /api/sponsor": posting("admin", { ...firm, accountId: backer.id, tier: 2 }),
    "GET /api/sponsor/self": { as: "sponsor" },
    "GET /api/sponsor/*": about(data.id),
    "PATCH /api/sponsor/*": about(data.id, firm),
    "POST /api/role": {
      body: { name: "greeter", routes: [{ uri: "/api/hacker/:all", requestType: "GET" }] },
    },
    "GET /api/auth/rolebindings/*": about(mcHacker.id),
    "GET /api/search": { query },
    "GET /api/search/*": { query, params: { model: "hacker" } },
  };
}
