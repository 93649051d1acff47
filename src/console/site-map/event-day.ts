import type { PageEntry } from "../shell/page-entry.ts";

export const EVENT_DAY_PAGES: readonly PageEntry[] = [
  {
    path: "/manage/checkpoints",
    title: "Checkpoints",
    menu: "Event day",
    needs: ["door:manage"],
    load: () => import("../pages/door/checkpoints.tsx"),
  },
  {
    path: "/manage/walk-ins",
    title: "Walk-ins and guests",
    menu: "Event day",
    needs: ["door:manage"],
    load: () => import("../pages/door/walk-ins.tsx"),
  },
  {
    path: "/manage/flagged-scans",
    title: "Flagged scans",
    menu: "Event day",
    needs: ["door:manage"],
    load: () => import("../pages/door/flagged-scans.tsx"),
  },
  {
    path: "/manage/schedule",
    title: "Schedule",
    menu: "Event day",
    needs: ["schedule:manage"],
    load: () => import("../pages/day-of/manage-schedule.tsx"),
  },
  {
    path: "/manage/announcements",
    title: "Announcements",
    menu: "Event day",
    needs: ["schedule:manage"],
    load: () => import("../pages/day-of/manage-announcements.tsx"),
  },
];

export const CONTEST_PAGES: readonly PageEntry[] = [
  {
    path: "/manage/projects",
    title: "Projects and tables",
    menu: "Contest",
    needs: ["projects:write"],
    load: () => import("../pages/projects/manage-projects.tsx"),
  },
  {
    path: "/manage/judging",
    title: "Judging",
    menu: "Contest",
    needs: ["judging:manage"],
    load: () => import("../pages/judging/progress.tsx"),
  },
  {
    path: "/manage/results",
    title: "Results",
    menu: "Contest",
    needs: ["judging:manage"],
    load: () => import("../pages/leaderboard/results.tsx"),
  },
];
