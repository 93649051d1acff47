import type { PageEntry } from "../shell/page-entry.ts";

export const ADMISSIONS_PAGES: readonly PageEntry[] = [
  {
    path: "/manage",
    title: "Dashboard",
    menu: "Admissions",
    needs: ["statistics:read"],
    load: () => import("../pages/statistics/dashboard.tsx"),
  },
  {
    path: "/manage/registrations",
    title: "Registrations",
    menu: "Admissions",
    needs: ["registrations:read", "registrations:read-shared"],
    load: () => import("../pages/registrations/registrations.tsx"),
  },
  {
    path: "/manage/registrations/:id",
    title: "Registration",
    needs: ["registrations:read", "registrations:read-shared"],
    load: () => import("../pages/registrations/registration.tsx"),
  },
  {
    path: "/manage/saved-filters",
    title: "Saved filters",
    menu: "Admissions",
    needs: ["registrations:read"],
    load: () => import("../pages/search/saved-filter-list.tsx"),
  },
  {
    path: "/manage/review",
    title: "Review",
    menu: "Admissions",
    needs: ["reviews:write"],
    load: () => import("../pages/review/review.tsx"),
  },
  {
    path: "/manage/decisions",
    title: "Decisions",
    menu: "Admissions",
    needs: ["decisions:read"],
    load: () => import("../pages/admissions/decisions.tsx"),
  },
  {
    path: "/manage/mail",
    title: "Mail",
    menu: "Admissions",
    needs: ["mail:send"],
    load: () => import("../pages/mail/send.tsx"),
  },
  {
    path: "/manage/mail/sent",
    title: "Sent mail",
    needs: ["mail:send"],
    load: () => import("../pages/mail/sent.tsx"),
  },
  {
    path: "/manage/mail/sent/:id",
    title: "Sent mail",
    needs: ["mail:send"],
    load: () => import("../pages/mail/progress.tsx"),
  },
  {
    path: "/manage/mail/templates",
    title: "Mail templates",
    needs: ["mail:send"],
    load: () => import("../pages/mail/templates.tsx"),
  },
  {
    path: "/manage/mail/templates/:name",
    title: "Mail template",
    needs: ["mail:send"],
    load: () => import("../pages/mail/template-editor.tsx"),
  },
  {
    path: "/manage/mail/lists",
    title: "Mailing lists",
    needs: ["mail:send"],
    load: () => import("../pages/mailing-lists/lists.tsx"),
  },
];
