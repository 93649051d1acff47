import { isPast } from "../../data/format.ts";
import type { PageEntry } from "../../shell/page-entry.ts";

export const TAKING_PART_PAGES: readonly PageEntry[] = [
  // Applicants
  { path: "/", title: "Overview", menu: "tabs", load: () => import("../applicant/front.tsx") },
  {
    path: "/application",
    title: "Application",
    menu: "tabs",
    needs: "session",
    load: () => import("../applicant/application.tsx"),
  },
  {
    path: "/application/:kind",
    title: "Application",
    needs: "session",
    load: () => import("../applicant/application.tsx"),
  },
  {
    path: "/team",
    title: "Team",
    menu: "tabs",
    needs: "session",
    load: () => import("../applicant/team.tsx"),
  },
  {
    path: "/ticket",
    title: "Ticket",
    menu: "tabs",
    needs: "session",
    load: () => import("../applicant/ticket.tsx"),
  },
  {
    path: "/project",
    title: "Your project",
    menu: "tabs",
    needs: "session",
    listedWhen: ({ event }) => isPast(event?.startsAt),
    load: () => import("../applicant/project.tsx"),
  },
  // Everyone
  {
    path: "/schedule",
    title: "Schedule",
    menu: "tabs",
    load: () => import("../public/schedule.tsx"),
  },
  {
    path: "/announcements",
    title: "Announcements",
    menu: "tabs",
    load: () => import("../public/announcements.tsx"),
  },
  {
    path: "/projects",
    title: "Projects",
    menu: "tabs",
    listedWhen: ({ event }) => isPast(event?.endsAt),
    load: () => import("../public/projects.tsx"),
  },
  {
    path: "/leaderboard",
    title: "Leaderboard",
    menu: "tabs",
    listedWhen: ({ event }) => isPast(event?.startsAt),
    load: () => import("../public/leaderboard.tsx"),
  },
  // Volunteers and judges
  {
    path: "/scanner",
    title: "Scanner",
    menu: "tabs",
    needs: ["door:scan"],
    load: () => import("../door/scanner.tsx"),
  },
  {
    path: "/judge",
    title: "Judge",
    menu: "tabs",
    needs: ["judging:judge"],
    load: () => import("../judging/judge.tsx"),
  },
];
