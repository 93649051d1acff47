import * as accounts from "./access/accounts.ts";
import * as apiTokens from "./access/api-tokens.ts";
import * as auth from "./access/auth.ts";
import * as identities from "./access/identities.ts";
import * as invitations from "./access/invitations.ts";
import * as me from "./access/me.ts";
import * as roleBindings from "./access/role-bindings.ts";
import * as roles from "./access/roles.ts";
import * as setup from "./access/setup.ts";
import * as signInProviders from "./access/sign-in-providers.ts";
import * as admissions from "./admissions/admissions.ts";
import * as review from "./admissions/review.ts";
import * as travel from "./admissions/travel.ts";
import * as judging from "./contest/judging.ts";
import * as leaderboard from "./contest/leaderboard.ts";
import * as projects from "./contest/projects.ts";
import * as publicProfiles from "./contest/public-profiles.ts";
import * as announcements from "./day-of/announcements.ts";
import * as checkpoints from "./day-of/checkpoints.ts";
import * as door from "./day-of/door.ts";
import * as schedule from "./day-of/schedule.ts";
import * as tickets from "./day-of/tickets.ts";
import * as walkIns from "./day-of/walk-ins.ts";
import * as events from "./events/events.ts";
import * as forms from "./events/forms.ts";
import * as namedFiles from "./events/named-files.ts";
import * as schools from "./events/schools.ts";
import type { RouteGroups } from "./framework/openapi.ts";
import type { Route } from "./framework/route.ts";
import * as discord from "./integrations/discord.ts";
import * as ownDiscord from "./integrations/own-discord.ts";
import * as slack from "./integrations/slack.ts";
import * as webhooks from "./integrations/webhooks.ts";
import * as interestList from "./mail/interest-list.ts";
import * as mailingLists from "./mail/mailing-lists.ts";
import * as sends from "./mail/sends.ts";
import * as templates from "./mail/templates.ts";
import * as unsubscribe from "./mail/unsubscribe.ts";
import * as auditTrail from "./operations/audit-trail.ts";
import * as health from "./operations/health.ts";
import * as jobs from "./operations/jobs.ts";
import * as services from "./operations/services.ts";
import * as participations from "./phases/participations.ts";
import * as phaseTypes from "./phases/phase-types.ts";
import * as phases from "./phases/phases.ts";
import * as applying from "./registrations/applying.ts";
import * as bulk from "./registrations/bulk.ts";
import * as files from "./registrations/files.ts";
import * as privacy from "./registrations/privacy.ts";
import * as records from "./registrations/records.ts";
import * as savedFilters from "./registrations/saved-filters.ts";
import * as search from "./registrations/search.ts";
import * as statistics from "./registrations/statistics.ts";
import * as transfer from "./registrations/transfer.ts";
import * as ownTeam from "./teams/own-team.ts";
import * as teams from "./teams/teams.ts";

/** A resource's file exports only routes. Each export's name is its operation id. */
export const ROUTE_GROUPS = {
  "Signing in": auth,
  "Sign-in providers": signInProviders,
  "Your account": me,
  "Your identities": identities,
  Accounts: accounts,
  Roles: roles,
  "Role bindings": roleBindings,
  Invitations: invitations,
  "API tokens": apiTokens,
  Setup: setup,

  Events: events,
  Forms: forms,
  Schools: schools,
  "Named files": namedFiles,

  Applying: applying,
  "Resumes and waivers": files,
  Registrations: records,
  Search: search,
  "Saved filters": savedFilters,
  "Bulk changes": bulk,
  "Import and export": transfer,
  Statistics: statistics,
  Privacy: privacy,

  "Your team": ownTeam,
  Teams: teams,

  Review: review,
  Admissions: admissions,
  Travel: travel,

  Tickets: tickets,
  Door: door,
  Checkpoints: checkpoints,
  "Guests and walk-ins": walkIns,
  Schedule: schedule,
  Announcements: announcements,

  Projects: projects,
  Judging: judging,
  Leaderboard: leaderboard,
  "Public profiles": publicProfiles,

  "Phase types": phaseTypes,
  Phases: phases,
  Participations: participations,

  Mail: sends,
  "Mail templates": templates,
  "Mailing lists": mailingLists,
  "Interest list": interestList,
  Unsubscribing: unsubscribe,

  "Your Discord link": ownDiscord,
  Discord: discord,
  Slack: slack,
  Webhooks: webhooks,

  "Audit trail": auditTrail,
  Jobs: jobs,
  Services: services,
  Health: health,
} as const satisfies RouteGroups;

export const ROUTES: readonly Route[] = Object.values<RouteGroups[string]>(ROUTE_GROUPS).flatMap(
  (group) => Object.values(group),
);
