// HackerAPI's routes as its roles spell them, each with the grants that it stands for.
import { createHash } from "node:crypto";
import type { Action } from "../../core/kernel/rights/actions.ts";
import { all, type Grant, self } from "../../core/kernel/rights/grants.ts";

export interface SpeltRoute {
  /** Shared with the route's single role. */
  id: string;
  /** The name of that role. */
  name: string;
  requestType: string;
  uri: string;
  grants: Grant[];
}

/** The same for the same text, on every deployment. */
export const idFor = (text: string): string =>
  createHash("sha256").update(text).digest("hex").slice(0, 24);

function route(name: string, line: string, ...grants: Grant[]): SpeltRoute {
  const [requestType = "", path] = line.split(" ");
  return { id: idFor(line), name, requestType, uri: `/api${path}`, grants };
}

/** `name` has a `*` for `Self` or `Any`, and `line` ends where the placeholder goes. */
function selfAndAll(name: string, line: string, action: Action, own = action): SpeltRoute[] {
  return [
    route(name.replace("*", "Self"), `${line}:self`, self(own)),
    route(name.replace("*", "Any"), `${line}:all`, all(action)),
  ];
}

export const SPELT_ROUTES: readonly SpeltRoute[] = [
  route("loginAuth", "POST /auth/login"),
  route("logoutAuth", "GET /auth/logout"),
  route("getRolesAuth", "GET /auth/roles", all("roles:read")),
  ...selfAndAll("get*RoleBindingsAuth", "GET /auth/rolebindings/", "roles:read"),
  route("postRole", "POST /role/", all("roles:define")),

  route("postAccount", "POST /account/"),
  route("getSelfAccount", "GET /account/self", self("accounts:read")),
  ...selfAndAll("get*ByIdAccount", "GET /account/", "accounts:read"),
  ...selfAndAll("patch*ByIdAccount", "PATCH /account/", "accounts:manage", "accounts:read"),
  route("inviteAccount", "POST /account/invite", all("roles:grant")),

  route("postHacker", "POST /hacker/", self("registrations:write")),
  route("getSelfHacker", "GET /hacker/self", self("registrations:read")),
  ...selfAndAll("get*ByIdHacker", "GET /hacker/", "registrations:read"),
  ...selfAndAll("get*ByEmailHacker", "GET /hacker/email/", "registrations:read"),
  ...selfAndAll("patch*ByIdHacker", "PATCH /hacker/", "registrations:write"),
  ...selfAndAll("patch*ConfirmationByIdHacker", "PATCH /hacker/confirmation/", "rsvp:write"),
  route("patchAnyCheckInByIdHacker", "PATCH /hacker/checkin/:all", all("door:scan")),
  route(
    "patchAnyStatusByIdHacker",
    "PATCH /hacker/status/:all",
    ...(["decisions:write", "decisions:release", "rsvp:write", "door:scan"] as const).map(all),
  ),

  route("postSponsor", "POST /sponsor/", all("registrations:read-shared")),
  route("getSelfSponsor", "GET /sponsor/self", self("registrations:read")),
  ...selfAndAll("get*ByIdSponsor", "GET /sponsor/", "registrations:read"),
  ...selfAndAll("patch*ByIdSponsor", "PATCH /sponsor/", "registrations:write"),

  route("getSearch", "GET /search/", all("registrations:read")),
];
