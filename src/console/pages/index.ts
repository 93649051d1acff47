import { isPast } from "../data/format.ts";
import type { PageEntry } from "../shell/page-entry.ts";

/** Pages that belong to no event. Each top-level path is also a line of `assets/public/_redirects`. */
export const SITE_PAGES: readonly PageEntry[] = [
  // Accounts
  { path: "/sign-in", title: "Sign in", load: () => import("./account/sign-in.tsx") },
  { path: "/sign-up", title: "Create an account", load: () => import("./account/sign-up.tsx") },
  {
    path: "/forgot-password",
    title: "Forgot your password?",
    load: () => import("./account/forgot-password.tsx"),
  },
  {
    path: "/account",
    title: "Your account",
    needs: "session",
    load: () => import("./account/account.tsx"),
  },
  { path: "/links/:purpose", title: "Your link", load: () => import("./links/landing.tsx") },

  // Public
  { path: "/people/:username", title: "Profile", load: () => import("./public/person.tsx") },
  { path: "/mailbox", title: "Mailbox", load: () => import("./public/mailbox.tsx") },

  // The deployment
  {
    path: "/admin",
    title: "Events",
    menu: "Deployment",
    needs: ["events:create", "events:manage", "accounts:read"],
    load: () => import("./admin/events.tsx"),
  },
  {
    path: "/admin/accounts",
    title: "Accounts",
    menu: "Deployment",
    needs: ["accounts:read"],
    load: () => import("./admin/accounts.tsx"),
  },
  {
    path: "/admin/people",
    title: "People and roles",
    menu: "Deployment",
    needs: ["roles:read"],
    load: () => import("./setup/people.tsx"),
  },
  {
    path: "/admin/roles",
    title: "Custom roles",
    menu: "Deployment",
    needs: ["roles:define"],
    load: () => import("./admin/roles.tsx"),
  },
  {
    path: "/admin/tokens",
    title: "API tokens",
    menu: "Deployment",
    needs: ["tokens:manage"],
    load: () => import("./setup/tokens.tsx"),
  },
  {
    path: "/admin/services",
    title: "Services",
    menu: "Deployment",
    needs: ["integrations:manage"],
    load: () => import("./admin/services.tsx"),
  },
  {
    path: "/admin/jobs",
    title: "Failed jobs",
    menu: "Deployment",
    needs: ["jobs:manage"],
    load: () => import("./setup/jobs.tsx"),
  },
  {
    path: "/admin/audit-trail",
    title: "Audit trail",
    menu: "Deployment",
    needs: ["audit:read"],
    load: () => import("./setup/audit-trail.tsx"),
  },
];

/** In the order of the menus. */
export const EVENT_PAGES: readonly PageEntry[] = [
  // Applicants
  { path: "/", title: "Overview", menu: "tabs", load: () => import("./applicant/front.tsx") },
  {
    path: "/application",
    title: "Application",
    menu: "tabs",
    needs: "session",
    load: () => import("./applicant/application.tsx"),
  },
  {
    path: "/application/:kind",
    title: "Application",
    needs: "session",
    load: () => import("./applicant/application.tsx"),
  },
  {
    path: "/team",
    title: "Team",
    menu: "tabs",
    needs: "session",
    load: () => import("./applicant/team.tsx"),
  },
  {
    path: "/ticket",
    title: "Ticket",
    menu: "tabs",
    needs: "session",
    load: () => import("./applicant/ticket.tsx"),
  },
  {
    path: "/project",
    title: "Your project",
    menu: "tabs",
    needs: "session",
    listedWhen: ({ event }) => isPast(event?.startsAt),
    load: () => import("./applicant/project.tsx"),
  },
  // Everyone
  {
    path: "/schedule",
    title: "Schedule",
    menu: "tabs",
    load: () => import("./public/schedule.tsx"),
  },
  {
    path: "/announcements",
    title: "Announcements",
    menu: "tabs",
    load: () => import("./public/announcements.tsx"),
  },
  {
    path: "/projects",
    title: "Projects",
    menu: "tabs",
    listedWhen: ({ event }) => isPast(event?.endsAt),
    load: () => import("./public/projects.tsx"),
  },
  {
    path: "/leaderboard",
    title: "Leaderboard",
    menu: "tabs",
    listedWhen: ({ event }) => isPast(event?.startsAt),
    load: () => import("./public/leaderboard.tsx"),
  },
  // Volunteers, judges and sponsors
  {
    path: "/scanner",
    title: "Scanner",
    menu: "tabs",
    needs: ["door:scan"],
    load: () => import("./door/scanner.tsx"),
  },
  {
    path: "/judge",
    title: "Judge",
    menu: "tabs",
    needs: ["judging:judge"],
    load: () => import("./judging/judge.tsx"),
  },
  // Admissions
  {
    path: "/manage",
    title: "Dashboard",
    menu: "Admissions",
    needs: ["statistics:read"],
    load: () => import("./dashboard/dashboard.tsx"),
  },
  {
    path: "/manage/registrations",
    title: "Registrations",
    menu: "Admissions",
    needs: ["registrations:read", "registrations:read-shared"],
    load: () => import("./registrations/registrations.tsx"),
  },
  {
    path: "/manage/registrations/:id",
    title: "Registration",
    needs: ["registrations:read", "registrations:read-shared"],
    load: () => import("./registrations/registration.tsx"),
  },
  {
    path: "/manage/review",
    title: "Review",
    menu: "Admissions",
    needs: ["reviews:write"],
    load: () => import("./review/review.tsx"),
  },
  {
    path: "/manage/decisions",
    title: "Decisions",
    menu: "Admissions",
    needs: ["decisions:read"],
    load: () => import("./decisions/decisions.tsx"),
  },
  {
    path: "/manage/mail",
    title: "Mail",
    menu: "Admissions",
    needs: ["mail:send"],
    load: () => import("./mail/send.tsx"),
  },
  {
    path: "/manage/mail/sent",
    title: "Sent mail",
    needs: ["mail:send"],
    load: () => import("./mail/sent.tsx"),
  },
  {
    path: "/manage/mail/sent/:id",
    title: "Sent mail",
    needs: ["mail:send"],
    load: () => import("./mail/progress.tsx"),
  },
  {
    path: "/manage/mail/templates",
    title: "Mail templates",
    needs: ["mail:send"],
    load: () => import("./mail/templates.tsx"),
  },
  {
    path: "/manage/mail/templates/:name",
    title: "Mail template",
    needs: ["mail:send"],
    load: () => import("./mail/template-editor.tsx"),
  },
  {
    path: "/manage/mail/lists",
    title: "Mailing lists",
    needs: ["mail:send"],
    load: () => import("./mail/lists.tsx"),
  },

  // Event day
  {
    path: "/manage/checkpoints",
    title: "Checkpoints",
    menu: "Event day",
    needs: ["door:manage"],
    load: () => import("./door/checkpoints.tsx"),
  },
  {
    path: "/manage/walk-ins",
    title: "Walk-ins and guests",
    menu: "Event day",
    needs: ["door:manage"],
    load: () => import("./door/walk-ins.tsx"),
  },
  {
    path: "/manage/flagged-scans",
    title: "Flagged scans",
    menu: "Event day",
    needs: ["door:manage"],
    load: () => import("./door/flagged-scans.tsx"),
  },
  {
    path: "/manage/schedule",
    title: "Schedule",
    menu: "Event day",
    needs: ["schedule:manage"],
    load: () => import("./setup/schedule.tsx"),
  },
  {
    path: "/manage/announcements",
    title: "Announcements",
    menu: "Event day",
    needs: ["schedule:manage"],
    load: () => import("./setup/announcements.tsx"),
  },
  // Contest
  {
    path: "/manage/projects",
    title: "Projects and tables",
    menu: "Contest",
    needs: ["projects:write"],
    load: () => import("./judging/projects.tsx"),
  },
  {
    path: "/manage/judging",
    title: "Judging",
    menu: "Contest",
    needs: ["judging:manage"],
    load: () => import("./judging/progress.tsx"),
  },
  {
    path: "/manage/results",
    title: "Results",
    menu: "Contest",
    needs: ["judging:manage"],
    load: () => import("./judging/results.tsx"),
  },
  // Data
  {
    path: "/manage/import",
    title: "Import",
    menu: "Data",
    needs: ["registrations:import"],
    load: () => import("./transfer/import.tsx"),
  },
  {
    path: "/manage/export",
    title: "Export",
    menu: "Data",
    needs: ["registrations:export", "registrations:read-shared"],
    load: () => import("./transfer/export.tsx"),
  },
  {
    path: "/manage/schools",
    title: "Schools",
    menu: "Data",
    needs: ["schools:manage"],
    load: () => import("./transfer/schools.tsx"),
  },

  // Set-up
  {
    path: "/manage/settings",
    title: "Settings",
    menu: "Set-up",
    needs: ["events:manage"],
    load: () => import("./setup/settings.tsx"),
  },
  {
    path: "/manage/forms",
    title: "Forms",
    menu: "Set-up",
    needs: ["events:manage"],
    load: () => import("./setup/forms.tsx"),
  },
  {
    path: "/manage/forms/:form",
    title: "Form",
    needs: ["events:manage"],
    load: () => import("./setup/form-editor.tsx"),
  },
  {
    path: "/manage/people",
    title: "People and roles",
    menu: "Set-up",
    needs: ["roles:read"],
    load: () => import("./setup/people.tsx"),
  },
  {
    path: "/manage/tokens",
    title: "API tokens",
    menu: "Set-up",
    needs: ["tokens:manage"],
    load: () => import("./setup/tokens.tsx"),
  },
  {
    path: "/manage/webhooks",
    title: "Webhooks",
    menu: "Set-up",
    needs: ["integrations:manage"],
    load: () => import("./setup/webhooks.tsx"),
  },
  {
    path: "/manage/jobs",
    title: "Failed jobs",
    menu: "Set-up",
    needs: ["jobs:manage"],
    load: () => import("./setup/jobs.tsx"),
  },
  {
    path: "/manage/audit-trail",
    title: "Audit trail",
    menu: "Set-up",
    needs: ["audit:read"],
    load: () => import("./setup/audit-trail.tsx"),
  },
];
