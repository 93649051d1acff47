import type { PageEntry } from "../shell/page-entry.ts";

export const DATA_PAGES: readonly PageEntry[] = [
  {
    path: "/manage/import",
    title: "Import",
    menu: "Data",
    needs: ["registrations:import"],
    load: () => import("../pages/transfer/import.tsx"),
  },
  {
    path: "/manage/export",
    title: "Export",
    menu: "Data",
    needs: ["registrations:export", "registrations:read-shared"],
    load: () => import("../pages/transfer/export.tsx"),
  },
  {
    path: "/manage/schools",
    title: "Schools",
    menu: "Data",
    needs: ["schools:manage"],
    load: () => import("../pages/schools/schools.tsx"),
  },
];

export const SET_UP_PAGES: readonly PageEntry[] = [
  {
    path: "/manage/settings",
    title: "Settings",
    menu: "Set-up",
    needs: ["events:manage"],
    load: () => import("../pages/events/settings.tsx"),
  },
  {
    path: "/manage/forms",
    title: "Forms",
    menu: "Set-up",
    needs: ["events:manage"],
    load: () => import("../pages/forms/forms.tsx"),
  },
  {
    path: "/manage/forms/:form",
    title: "Form",
    needs: ["events:manage"],
    load: () => import("../pages/forms/form-editor.tsx"),
  },
  {
    path: "/manage/people",
    title: "People and roles",
    menu: "Set-up",
    needs: ["roles:read"],
    load: () => import("../pages/access/people.tsx"),
  },
  {
    path: "/manage/tokens",
    title: "API tokens",
    menu: "Set-up",
    needs: ["tokens:manage"],
    load: () => import("../pages/access/tokens.tsx"),
  },
  {
    path: "/manage/webhooks",
    title: "Webhooks",
    menu: "Set-up",
    needs: ["integrations:manage"],
    load: () => import("../pages/webhooks/webhooks.tsx"),
  },
  {
    path: "/manage/jobs",
    title: "Failed jobs",
    menu: "Set-up",
    needs: ["jobs:manage"],
    load: () => import("../pages/outbox/jobs.tsx"),
  },
  {
    path: "/manage/audit-trail",
    title: "Audit trail",
    menu: "Set-up",
    needs: ["audit:read"],
    load: () => import("../pages/audit/audit-trail.tsx"),
  },
];
