import type { PageEntry } from "../../shell/page-entry.ts";

export const DATA_PAGES: readonly PageEntry[] = [
  {
    path: "/manage/import",
    title: "Import",
    menu: "Data",
    needs: ["registrations:import"],
    load: () => import("../transfer/import.tsx"),
  },
  {
    path: "/manage/export",
    title: "Export",
    menu: "Data",
    needs: ["registrations:export", "registrations:read-shared"],
    load: () => import("../transfer/export.tsx"),
  },
  {
    path: "/manage/schools",
    title: "Schools",
    menu: "Data",
    needs: ["schools:manage"],
    load: () => import("../transfer/schools.tsx"),
  },
];

export const SET_UP_PAGES: readonly PageEntry[] = [
  {
    path: "/manage/settings",
    title: "Settings",
    menu: "Set-up",
    needs: ["events:manage"],
    load: () => import("../setup/settings.tsx"),
  },
  {
    path: "/manage/forms",
    title: "Forms",
    menu: "Set-up",
    needs: ["events:manage"],
    load: () => import("../setup/forms.tsx"),
  },
  {
    path: "/manage/forms/:form",
    title: "Form",
    needs: ["events:manage"],
    load: () => import("../setup/form-editor.tsx"),
  },
  {
    path: "/manage/people",
    title: "People and roles",
    menu: "Set-up",
    needs: ["roles:read"],
    load: () => import("../setup/people.tsx"),
  },
  {
    path: "/manage/tokens",
    title: "API tokens",
    menu: "Set-up",
    needs: ["tokens:manage"],
    load: () => import("../setup/tokens.tsx"),
  },
  {
    path: "/manage/webhooks",
    title: "Webhooks",
    menu: "Set-up",
    needs: ["integrations:manage"],
    load: () => import("../setup/webhooks.tsx"),
  },
  {
    path: "/manage/jobs",
    title: "Failed jobs",
    menu: "Set-up",
    needs: ["jobs:manage"],
    load: () => import("../setup/jobs.tsx"),
  },
  {
    path: "/manage/audit-trail",
    title: "Audit trail",
    menu: "Set-up",
    needs: ["audit:read"],
    load: () => import("../setup/audit-trail.tsx"),
  },
];
