import * as apiTokens from "./access/api-tokens.ts";
import * as invitations from "./access/invitations.ts";
import * as roleBindings from "./access/role-bindings.ts";
import * as roles from "./access/roles.ts";
import * as setup from "./access/setup.ts";
import * as accounts from "./accounts/accounts.ts";
import * as auth from "./accounts/auth.ts";
import * as me from "./accounts/me.ts";
import * as admissions from "./admissions/admissions.ts";
import * as applying from "./applying/applying.ts";
import * as auditTrail from "./audit/audit-trail.ts";
import * as announcements from "./day-of/announcements.ts";
import * as schedule from "./day-of/schedule.ts";
import * as slack from "./day-of/slack.ts";
import * as discord from "./discord/discord.ts";
import * as ownDiscord from "./discord/own-discord.ts";
import * as checkpoints from "./door/checkpoints.ts";
import * as door from "./door/scans.ts";
import * as tickets from "./door/tickets.ts";
import * as walkIns from "./door/walk-ins.ts";
import * as events from "./events/events.ts";
import * as files from "./files/files.ts";
import * as namedFiles from "./files/named-files.ts";
import * as forms from "./forms/forms.ts";
import type { RouteGroups } from "./framework/openapi.ts";
import type { Route } from "./framework/route.ts";
import * as health from "./health/health.ts";
import * as services from "./health/services.ts";
import * as identities from "./identities/identities.ts";
import * as signInProviders from "./identities/sign-in-providers.ts";
import * as interestList from "./interest-list/interest-list.ts";
import * as judging from "./judging/judging.ts";
import * as leaderboard from "./leaderboard/leaderboard.ts";
import * as sends from "./mail/sends.ts";
import * as templates from "./mail/templates.ts";
import * as unsubscribe from "./mail/unsubscribe.ts";
import * as mailingLists from "./mailing-lists/mailing-lists.ts";
import * as jobs from "./outbox/jobs.ts";
import * as participations from "./phases/participations.ts";
import * as phaseTypes from "./phases/phase-types.ts";
import * as phases from "./phases/phases.ts";
import * as privacy from "./privacy/privacy.ts";
import * as projects from "./projects/projects.ts";
import * as publicProfiles from "./public-profiles/public-profiles.ts";
import * as bulk from "./registrations/bulk.ts";
import * as records from "./registrations/records.ts";
import * as review from "./review/review.ts";
import * as schools from "./schools/schools.ts";
import * as savedFilters from "./search/saved-filters.ts";
import * as search from "./search/search.ts";
import * as statistics from "./statistics/statistics.ts";
import * as ownTeam from "./teams/own-team.ts";
import * as teams from "./teams/teams.ts";
import * as imports from "./transfer/imports.ts";
import * as transfer from "./transfer/transfer.ts";
import * as travel from "./travel/reimbursements.ts";
import * as uses from "./uses/uses.ts";
import * as webhooks from "./webhooks/webhooks.ts";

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
  "What uses what": uses,
  Schools: schools,
  "Named files": namedFiles,

  Applying: applying,
  "Resumes and waivers": files,
  Registrations: records,
  Search: search,
  "Saved filters": savedFilters,
  "Bulk changes": bulk,
  "Import and export": { ...imports, ...transfer },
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
