import * as accounts from "./accounts.ts";
import * as admissions from "./admissions.ts";
import * as apiTokens from "./api-tokens.ts";
import * as applying from "./applying.ts";
import * as auditTrail from "./audit-trail.ts";
import * as auth from "./auth.ts";
import * as bulk from "./bulk.ts";
import * as checkpoints from "./checkpoints.ts";
import * as dayOf from "./day-of.ts";
import * as discord from "./discord.ts";
import * as door from "./door.ts";
import * as events from "./events.ts";
import * as forms from "./forms.ts";
import type { RouteGroups } from "./framework/openapi.ts";
import type { Route } from "./framework/route.ts";
import * as health from "./health.ts";
import * as identities from "./identities.ts";
import * as interest from "./interest.ts";
import * as invitations from "./invitations.ts";
import * as jobs from "./jobs.ts";
import * as judging from "./judging.ts";
import * as leaderboard from "./leaderboard.ts";
import * as mail from "./mail.ts";
import * as mailTemplates from "./mail-templates.ts";
import * as mailingLists from "./mailing-lists.ts";
import * as me from "./me.ts";
import * as namedFiles from "./named-files.ts";
import * as participations from "./participations.ts";
import * as phaseTypes from "./phase-types.ts";
import * as phases from "./phases.ts";
import * as privacy from "./privacy.ts";
import * as profiles from "./profiles.ts";
import * as projects from "./projects.ts";
import * as registrationFiles from "./registration-files.ts";
import * as registrationRecords from "./registration-records.ts";
import * as review from "./review.ts";
import * as roleBindings from "./role-bindings.ts";
import * as roles from "./roles.ts";
import * as savedFilters from "./saved-filters.ts";
import * as schools from "./schools.ts";
import * as search from "./search.ts";
import * as services from "./services.ts";
import * as setup from "./setup.ts";
import * as signInProviders from "./sign-in-providers.ts";
import * as statistics from "./statistics.ts";
import * as teams from "./teams.ts";
import * as tickets from "./tickets.ts";
import * as transfer from "./transfer.ts";
import * as travel from "./travel.ts";
import * as unsubscribe from "./unsubscribe.ts";
import * as walkIns from "./walk-ins.ts";
import * as webhooks from "./webhooks.ts";

/** A resource's file exports only routes. Each export's name is its operation id. */
export const ROUTE_GROUPS = {
  // People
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
  "Audit trail": auditTrail,

  // Events
  Events: events,

  // Applying
  Forms: forms,
  Applying: applying,
  "Resumes and waivers": registrationFiles,
  Registrations: registrationRecords,

  // Teams
  Teams: teams,

  // Admissions
  Review: review,
  Admissions: admissions,

  // The door
  Tickets: tickets,
  Door: door,
  Checkpoints: checkpoints,
  "Guests and walk-ins": walkIns,
  Statistics: statistics,

  // Data
  Search: search,
  "Saved filters": savedFilters,
  "Bulk changes": bulk,
  Privacy: privacy,
  "Interest list": interest,
  Schools: schools,
  "Import and export": transfer,
  "Named files": namedFiles,

  // Mail and services
  Mail: mail,
  "Mail templates": mailTemplates,
  "Mailing lists": mailingLists,
  Unsubscribing: unsubscribe,
  "Schedule and announcements": dayOf,
  Travel: travel,
  Webhooks: webhooks,
  Discord: discord,
  Jobs: jobs,
  Services: services,

  // The contest
  Projects: projects,
  Judging: judging,
  Leaderboard: leaderboard,
  Profiles: profiles,

  // Phases
  "Phase types": phaseTypes,
  Phases: phases,
  Participations: participations,

  // Operations
  Health: health,
} as const satisfies RouteGroups;

export const ROUTES: readonly Route[] = Object.values<RouteGroups[string]>(ROUTE_GROUPS).flatMap(
  (group) => Object.values(group),
);
