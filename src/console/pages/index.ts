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
  // Contest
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
];
