import { isPast } from "../data/format.ts";
import type { PageEntry } from "../shell/page-entry.ts";

export const TAKING_PART_PAGES: readonly PageEntry[] = [
  // Applicants
  { path: "/", title: "Overview", menu: "tabs", load: () => import("../pages/applying/front.tsx") },
  {
    path: "/application",
    title: "Application",
    menu: "tabs",
    needs: "session",
    load: () => import("../pages/applying/application.tsx"),
  },
  {
    path: "/application/:kind",
    title: "Application",
    needs: "session",
    load: () => import("../pages/applying/application.tsx"),
  },
  {
    path: "/team",
    title: "Team",
    menu: "tabs",
    needs: "session",
    load: () => import("../pages/teams/team.tsx"),
  },
  {
    path: "/ticket",
    title: "Ticket",
    menu: "tabs",
    needs: "session",
    load: () => import("../pages/door/ticket.tsx"),
  },
  {
    path: "/project",
    title: "Your project",
    menu: "tabs",
    needs: "session",
    listedWhen: ({ event }) => isPast(event?.startsAt),
    load: () => import("../pages/projects/own-project.tsx"),
  },
  // Everyone
  {
    path: "/schedule",
    title: "Schedule",
    menu: "tabs",
    load: () => import("../pages/day-of/schedule.tsx"),
  },
  {
    path: "/announcements",
    title: "Announcements",
    menu: "tabs",
    load: () => import("../pages/day-of/announcements.tsx"),
  },
  {
    path: "/projects",
    title: "Projects",
    menu: "tabs",
    listedWhen: ({ event }) => isPast(event?.endsAt),
    load: () => import("../pages/projects/projects.tsx"),
  },
  {
    path: "/leaderboard",
    title: "Leaderboard",
    menu: "tabs",
    listedWhen: ({ event }) => isPast(event?.startsAt),
    load: () => import("../pages/leaderboard/leaderboard.tsx"),
  },
  // Volunteers and judges
  {
    path: "/scanner",
    title: "Scanner",
    menu: "tabs",
    needs: ["door:scan"],
    load: () => import("../pages/door/scanner.tsx"),
  },
  {
    path: "/judge",
    title: "Judge",
    menu: "tabs",
    needs: ["judging:judge"],
    load: () => import("../pages/judging/judge.tsx"),
  },
];
